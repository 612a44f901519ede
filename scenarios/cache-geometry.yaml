version: 1
name: Cache size, sector and block
description: >-
  Three programs share the 360/85's sector cache. No part of these runs is random, so one at each point is exact.
machine:
  preset: model85
  drum: { revolution: 2ms }
jobs:
  - { rom: matmul }
  - { rom: sort }
  - { rom: hash }
run: { until: 1500ms, seed: 1 }
sweep:
  vary:
    machine.cache.sector: [64, 256]
    machine.cache.block: [4, 16, 64]
    machine.cache.words: 1K..16K:x2
  metrics: [cache.missRatio, cache.relativeSpeed]
