import type { Job } from './job.js';

/** Gives jobs their memory. `wake` is how it says that a job which faulted may go on. */
export interface Allocator {
  /** The job stopped at its program's `faultPage`. */
  fault(job: Job, time: number, wake: (time: number) => void): void;
  /** The job has made the reference at which it stopped. */
  resumed(job: Job, time: number): void;
  /** The job has ended. */
  release(job: Job, time: number): void;
  /** Whether a job waits for memory that only another job's running can free. */
  readonly blocked: boolean;
}
