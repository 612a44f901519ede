version: 1
name: Interleave and buses against stalls
description: >-
  A heapsort shares eight boxes with two channels. Each channel streams through memory in 45% of the cycles,
  and has priority over the CPU.
machine:
  preset: xds940
  memory: { words: 64K, boxes: 8, priority: io }
  drum: { timing: exponential, service: 10us } # so fast that paging plays no part
  channels:
    - { pattern: sequential, load: 0.45, count: 2 }
jobs:
  - { rom: sort }
run: { until: 1s, warmup: 10ms, seed: 1 }
sweep:
  vary:
    machine.memory.buses: [1, 2, 3]
    machine.memory.interleave: [1, 2, 4, 8]
  replications: 3
  metrics: [cpu.stallFraction, cpu.longestStall]
