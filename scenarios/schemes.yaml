# deMercado's five ways to give out memory, under one mix of programs and users that does not all fit.
version: 1
machine:
  preset: xds940
  pageSize: 512
  memory: { words: 48K }
  drum: { sectors: 24 }
monitor:
  overhead: 100us
jobs:
  - { rom: sieve, count: 2, shared: true }
  - { rom: sort }
  - { rom: matmul }
  - { rom: compiler }
  - { rom: calc, count: 6, lineThink: 2s, requests: 3 }
sweep:
  title: Five allocation schemes under one workload
  vary:
    monitor.allocation: [static, base, paged-swap, segments, demand]
  metrics: [time, cpu.idle, classes.calc.response.mean, allocation.wordsMoved, allocation.spaceTime, allocation.internalFragmentation, allocation.externalFragmentation]
