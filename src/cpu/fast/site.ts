// What the processor's generated code knows of its machine. All but the contents of tables and records is compiled in.
import { recordsOf } from '../../core/wasm/record.js';
import type { Registers } from '../registers.js';
import type { ReferenceLog } from './reference-log.js';

/** How a program reaches memory. */
export interface MappedMemory {
  readonly words: Int32Array;
  readonly readable: Int32Array;
  readonly writable: Int32Array;
  readonly pageShift: number;
  /** On the bare machine: 1 for each word that has been stored to. There a jump to an absent page traps, too. */
  readonly written: Uint8Array | null;
  /** On the timed machine. */
  readonly log: ReferenceLog | null;
}

export const newRegisters = recordsOf(['a', 'b', 'x', 'p', 'ov', 'em2', 'em3']);

/** `done` counts instructions, up to `budget`, and `logged` references. `cycles` is as the log holds it. */
export const newProgress = recordsOf(['done', 'budget', 'logged', 'cycles']);

/**
 * The instruction under way: its `word`, or NONE before its fetch; the latest word of its indirect `chain`, and their
 * number; its operand `m`, or NONE before that is read; and the EXUs that led to it. A translation leaves no
 * instruction half done, and `start` is where the log stood before this one.
 */
export const newUnderway = recordsOf(['word', 'chain', 'depth', 'm', 'executions', 'start']);

/**
 * Where the program's part of `heat` and `entries` starts; the most references to log, or NONE; and whether the
 * interpreter stopped with nothing for the processor to do. `lost` is as CodeProfile reckons it, and may reach `allowance`.
 */
export const newOrders = recordsOf(['profile', 'room', 'paused', 'lost', 'allowance']);

export interface Site extends MappedMemory {
  readonly r: Registers;
  readonly progress: ReturnType<typeof newProgress>;
  readonly underway: ReturnType<typeof newUnderway>;
  /** Null in a translation. */
  readonly orders: ReturnType<typeof newOrders> | null;
  /** How often the interpreter has run each address. */
  readonly heat: Int32Array;
  /** The routine to call at each address: 0, the interpreter, unless a translation may be started there. */
  readonly entries: Int32Array;
  /** For each routine, the calls that ended before their budget did. */
  readonly shortCalls: Int32Array;
}

/** Where control goes when it does not run on to the next word. */
export interface Exits {
  readonly skipped: () => never;
  readonly jumped: () => never;
  /** The likely target of a jump, or NONE, and a quicker way to there. */
  readonly likely: number;
  readonly jumpedAsLikely: () => never;
}
