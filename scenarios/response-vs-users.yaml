# Users who edit, beside two who compile, under each scheduler. Each request has an exponential demand.
version: 1
monitor:
  overhead: 100us
jobs:
  - { name: edit, faults: { mean: 20ms, perRequest: 1 }, think: 5s, count: 40 }
  - { name: compile, faults: { mean: 1s, perRequest: 2 }, think: 20s, count: 2 }
machine:
  drum: { timing: exponential, service: 20ms }
run: { warmup: 100s, until: 2100s }
sweep:
  title: Response time against the number of users
  vary:
    jobs.0.count: [10, 40, 70, 100, 130, 160]
    monitor.scheduler.kind: [fcfs, round-robin, sqq-lqq]
  replications: 5
  metrics: [classes.edit.response.mean, classes.edit.response.p95, classes.compile.response.mean, cpu.idle]
