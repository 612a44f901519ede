// The monitor's main loop. It holds the running job and its turn, and accounts for every nanosecond of the CPU.
// It acts only between instructions; what happens during one only makes jobs ready.
import type { MachineObserver, TurnEnd } from '../core/machine-events.js';
import { Stop } from '../workload/program.js';
import type { TimedCpu } from '../workload/timed-cpu.js';
import type { Allocator } from './allocator.js';
import type { Job } from './job.js';
import type { Scheduler } from './schedulers/scheduler.js';
import type { Watchdog } from './watchdog.js';

/** A job is never left alone for longer, so that the watchdog gets its look. */
const LONGEST_RUN_IN_CYCLES = 2 ** 22;

export interface MonitorParts {
  cpu: TimedCpu;
  scheduler: Scheduler;
  /** The one that serves this job. */
  allocatorOf: (job: Job) => Allocator;
  /** Whether a job waits for memory that only another job's running can free. */
  isBlocked: () => boolean;
  overhead: number;
  watchdog: Watchdog | null;
  observer: MachineObserver | null;
}

export class Monitor {
  running: Job | null = null;
  unfinished: number;
  /** In the measured span only. */
  idleTime = 0;
  overheadTime = 0;
  /** Counted from the start of the run. */
  switches = 0;

  private lastRun: Job | null = null;
  private turnStart = 0;
  private turnEnd = 0;

  constructor(
    readonly jobs: readonly Job[],
    private readonly parts: MonitorParts,
  ) {
    this.unfinished = jobs.length;
    for (const { index } of jobs) {
      parts.scheduler.admit(index);
      parts.observer?.({ kind: 'queue', time: 0, job: index, queue: parts.scheduler.queueOf(index) });
    }
  }

  /** A machine with no jobs runs for its channels' sake. */
  get allJobsEnded(): boolean {
    return this.unfinished === 0 && this.jobs.length > 0;
  }

  /** Runs to the first boundary between instructions at or after `time`. Where it pauses changes nothing. */
  advanceTo(time: number): void {
    const { cpu } = this.parts;
    while (cpu.now < time && !this.allJobsEnded) {
      cpu.memory.catchUp(cpu.now);
      if (this.running === null) this.dispatch(time);
      else this.continueTurn(this.running, time);
    }
    cpu.memory.catchUp(cpu.now);
  }

  private dispatch(pause: number): void {
    const { cpu, scheduler, observer, watchdog } = this.parts;
    const index = scheduler.pick(this.parts.isBlocked());
    if (index === null) {
      const until = Math.min(pause, cpu.memory.events.nextTime);
      if (until === Infinity) throw new Error('no job is ready, and nothing is to come');
      this.idleTime += this.pass(until - cpu.now);
      watchdog?.cpuIdled();
      return;
    }
    const job = this.jobs[index];
    if (job !== this.lastRun) {
      this.switches++;
      this.chargeOverhead();
    }
    this.running = this.lastRun = job;
    this.turnStart = cpu.now;
    this.turnEnd = cpu.now + scheduler.allowance(index);
    observer?.({ kind: 'dispatch', time: cpu.now, job: index });
  }

  private continueTurn(job: Job, pause: number): void {
    const { cpu, scheduler, watchdog } = this.parts;
    const start = cpu.now;
    if (start >= this.turnEnd) return this.endTurn(job, 'slice');
    if (scheduler.preempts(job.index)) return this.endTurn(job, 'preempted');

    const horizon = Math.min(
      pause,
      this.turnEnd,
      cpu.memory.events.nextTime,
      start + LONGEST_RUN_IN_CYCLES * cpu.cycle,
    );
    const stop = job.resuming === null ? job.program.run(horizon) : this.resume(job);
    job.cpuTime += cpu.span.overlap(start, cpu.now);
    watchdog?.jobRan(job);
    if (stop === Stop.Horizon || cpu.now > cpu.span.end) return;
    cpu.memory.catchUp(cpu.now);
    if (stop === Stop.Fault) this.serveFault(job);
    else this.endJob(job, stop === Stop.Exit ? 'finished' : 'failed');
  }

  /**
   * Finishes the instruction that faulted, and lets go of the page that was held for it. The fault is counted
   * now, with its reference, so that a trace and the count agree wherever the measured span begins and ends.
   */
  private resume(job: Job): Stop {
    const { cpu, allocatorOf } = this.parts;
    if (job.resuming === 'fault') job.faults++;
    else job.sharedHits++;
    job.resuming = null;
    const stop = job.program.run(cpu.now + 1);
    cpu.memory.catchUp(cpu.now);
    allocatorOf(job).resumed(job, cpu.now);
    return stop;
  }

  private serveFault(job: Job): void {
    const { cpu, scheduler, observer, allocatorOf } = this.parts;
    const { space, faultPage } = job.program;
    observer?.({
      kind: 'fault',
      time: cpu.now,
      job: job.index,
      page: space?.contents.label(faultPage) ?? null,
    });
    this.endTurn(job, 'fault');
    this.chargeOverhead();
    allocatorOf(job).fault(job, cpu.now, (time) => {
      scheduler.wake(job.index);
      observer?.({ kind: 'wake', time, job: job.index });
    });
  }

  private endJob(job: Job, status: 'finished' | 'failed'): void {
    const { cpu, allocatorOf } = this.parts;
    this.endTurn(job, status);
    job.status = status;
    job.finishTime = cpu.now;
    job.program.close();
    this.unfinished--;
    allocatorOf(job).release(job, cpu.now);
  }

  private endTurn({ index }: Job, reason: TurnEnd): void {
    const { cpu, scheduler, observer } = this.parts;
    const before = scheduler.queueOf(index);
    scheduler.stopped(index, cpu.now - this.turnStart, reason);
    this.running = null;
    observer?.({ kind: 'stop', time: cpu.now, job: index, reason });
    const queue = scheduler.queueOf(index);
    if (queue !== before) observer?.({ kind: 'queue', time: cpu.now, job: index, queue });
  }

  private chargeOverhead(): void {
    const { cpu, overhead } = this.parts;
    this.overheadTime += this.pass(overhead);
    cpu.memory.catchUp(cpu.now);
  }

  /** Lets time go by, and returns how much of it is measured. */
  private pass(time: number): number {
    const { cpu } = this.parts;
    cpu.now += time;
    return cpu.span.overlap(cpu.now - time, cpu.now);
  }
}
