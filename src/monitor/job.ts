import type { Program } from '../workload/program.js';

export type JobStatus = 'unfinished' | 'finished' | 'failed';

/** What the monitor keeps about one job. */
export class Job {
  status: JobStatus = 'unfinished';
  finishTime: number | null = null;
  /** With its stalls, in the measured span only. */
  cpuTime = 0;

  /** Counted from the start of the run, warm-up included. */
  faults = 0;
  /** References to an unmapped page that another job already had in memory. */
  sharedHits = 0;

  /** What to count when the job makes the reference at which it stopped. */
  resuming: 'fault' | 'shared-hit' | null = null;

  constructor(
    readonly index: number,
    readonly name: string,
    readonly program: Program,
  ) {}
}
