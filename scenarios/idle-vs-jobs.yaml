version: 1
name: CPU idle against the number of jobs
description: >-
  How many jobs keep the CPU busy? Bursts average 10 ms, so a drum of 10, 30 or 80 ms makes α 1, 3 or 8.
  Each job is taken to fault no more often when there are more of them.
machine:
  preset: xds940
  drum: { sectors: 6, timing: exponential }
jobs:
  - { faults: { mean: 10ms } }
run: { until: 600s, warmup: 10s, seed: 1 }
sweep:
  vary:
    machine.drum.service: [10ms, 30ms, 80ms]
    jobs.0.count: 1..12
  replications: 5
  metrics: [cpu.idle, drum.transferFraction]
