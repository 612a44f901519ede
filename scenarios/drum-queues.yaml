version: 1
name: Drum sectors and queue discipline
description: >-
  Sixteen jobs fault far faster than the drum can serve them. The drum takes its requests in order of arrival,
  or keeps a queue for each sector and takes whichever comes under the heads next.
machine:
  preset: model85
  pageSize: 256
  drum: { timing: rotating, revolution: 35ms }
jobs:
  - { faults: { mean: 1ms }, count: 16 }
run: { until: 60s, warmup: 1s, seed: 1 }
sweep:
  vary:
    machine.drum.queue: [fifo, sector]
    machine.drum.sectors: [1, 2, 4, 6, 8, 12, 16]
  replications: 5
  metrics: [drum.transferFraction, drum.meanResponse, cpu.idle]
