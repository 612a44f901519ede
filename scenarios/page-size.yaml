# Small pages waste less, and large ones fault less while memory lasts. Global LRU, in two sizes of memory.
version: 1
machine:
  preset: xds940
  pageSize: 512
  memory: { words: 48K }
monitor:
  overhead: 100us
jobs:
  - { rom: sort }
  - { rom: matmul }
  - { rom: compiler }
  - { rom: calc, count: 4, lineThink: 2s, requests: 3 }
sweep:
  title: Page size against waste and faults
  vary:
    machine.pageSize: [64, 128, 256, 512, 1K, 2K, 4K]
    machine.memory.words: [32K, 64K]
  metrics: [allocation.internalFragmentation, paging.faults, allocation.wordsMoved, time]
