import type { Arena } from '../core/arena.js';
import type { Twin } from './fast/twin.js';

export const NO_REQUEST = Infinity;

/** Something that asks memory for one transfer at a time: the CPU, the drum or a channel. */
export abstract class Port {
  /** From when the port wants its next transfer, or NO_REQUEST. */
  requestTime = NO_REQUEST;
  address = 0;
  /** How many words that transfer moves. */
  width = 1;
  lastGrant = -Infinity;

  transfers = 0;
  words = 0;
  /** Transfers that had to wait for a box or a bus. */
  conflicts = 0;
  waitTime = 0;

  constructor(readonly name: string) {}

  /** The transfer was granted at `time`. The port now sets its next request. */
  abstract granted(time: number): void;

  /** Makes what generated code has in its place. */
  abstract twin(arena: Arena): Twin;

  /** Nothing else will use memory before `time`: a port that streams may settle that stretch in one step. */
  skipAhead?(time: number): void;
}
