# The mix of schemes.yaml under base and limit registers, with each remedy for when no hole is long enough.
version: 1
machine:
  preset: xds940
  pageSize: 512
  memory: { words: 48K }
  drum: { sectors: 24 }
monitor:
  overhead: 100us
  allocation: base
jobs:
  - { rom: sieve, count: 2, shared: true }
  - { rom: sort }
  - { rom: matmul }
  - { rom: compiler }
  - { rom: calc, count: 6, lineThink: 2s, requests: 3 }
sweep:
  title: Remedies for holes that are too short
  vary:
    monitor.swapping.remedy: [swap, fit, partial, compact]
    monitor.swapping.pairs: [1, 2]
  metrics: [time, classes.calc.response.mean, allocation.wordsMoved, cpu.overheadTime, allocation.externalFragmentation]
