version: 1
name: Page-fault scheduling against plain SQQ/LQQ
description: >-
  A job leaves the short-quantum queue when its quantum is spent or, under page-fault scheduling, once it has
  had more faults than a limit. In the long-quantum queue it has a lower priority and, in the first case,
  more frames. No part of these runs is random, so one at each point is exact.
machine:
  preset: model85
  pageSize: 512
  drum: { sectors: 6, revolution: 35ms }
monitor:
  overhead: 100us
  scheduler: { kind: sqq-lqq, slice: 12ms, shortQuantum: 100ms, longQuantum: 400ms }
  paging: { policy: lru, scope: local, frames: 8, longFrames: 28 }
jobs:
  - { rom: matmul }
  - { rom: sort }
  - { rom: compiler }
run: { seed: 1 }
sweep:
  vary:
    Allotment:
      - { label: "8 frames in the SQQ, 28 in the LQQ", set: { monitor.paging.frames: 8 } }
      - { label: 24 frames in both, set: { monitor.paging.frames: 24, monitor.paging.longFrames: 24 } }
    monitor.scheduler.faultLimit: [0, 5, 20, 100, 500, { label: plain SQQ/LQQ, value: null }]
  x: monitor.scheduler.faultLimit
  metrics: [cpu.idle, paging.faults, jobs.finishTime]
