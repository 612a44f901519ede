version: 1
name: Where the idle formula stops holding
description: >-
  Three jobs and six drum sectors, as in Table II of Chu, Oliver and Opderbeck. Their assumptions are taken
  away in turn: first the exponential drum, then the exponential bursts. The drum's speed sets α.
machine:
  preset: model85
  pageSize: 512
  drum: { sectors: 6 }
jobs:
  - { faults: { mean: 10ms }, count: 3 }
run: { until: 100s, warmup: 1s, seed: 1 }
sweep:
  vary:
    model:
      - label: the formula's own model
        set: { machine.drum.timing: exponential, run.until: 500s }
      - label: rotating drum
        set: { machine.drum.timing: rotating }
      - label: rotating drum, real programs
        set:
          machine.drum.timing: rotating
          monitor.paging: { scope: local, frames: 12 }
          jobs: [{ rom: compiler }, { rom: matmul }, { rom: sieve }]
          run: { until: 2s, seed: 1 }
    machine.drum.service, machine.drum.revolution: [2.5ms, 5ms, 10ms, 15ms, 20ms, 30ms, 40ms, 50ms]
  replications: 3
