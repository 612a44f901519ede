/** Why a job's turn on the CPU ended. */
export type TurnEnd = 'slice' | 'preempted' | 'fault' | 'finished' | 'failed';

/** What an observer of a run is told. `time` is in nanoseconds, and `job` is a place in the result's `jobs`. */
export type MachineEvent =
  /** The job starts to run: the overhead of the switch is behind it. */
  | { kind: 'dispatch'; time: number; job: number }
  | { kind: 'stop'; time: number; job: number; reason: TurnEnd }
  /** The job enters a scheduler's queue, or moves to another. */
  | { kind: 'queue'; time: number; job: number; queue: string }
  /** `page` is null for a job that makes no references. */
  | { kind: 'fault'; time: number; job: number; page: string | null }
  | { kind: 'wake'; time: number; job: number }
  /** A drum transfer that began at `start` has ended, or has overrun. */
  | {
      kind: 'transfer';
      time: number;
      job: number;
      start: number;
      sector: number;
      direction: 'in' | 'out';
      overrun: boolean;
    };

export type MachineObserver = (event: MachineEvent) => void;
