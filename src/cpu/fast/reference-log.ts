// The format in which a program's references wait to be timed: one integer for each, and one more to end the log.
import { ADDRESS_SPACE } from '../word.js';

/** The low bits are the address, and this one marks a store. */
export const LOGGED_STORE = ADDRESS_SPACE;
/** The bits from here up count the cycles between references that the CPU has spent since the log began. */
export const LOGGED_CYCLES_SHIFT = 15;

export interface ReferenceLog {
  readonly entries: Int32Array;
  /** For each store, the word that it replaced. */
  readonly replaced: Int32Array;
}
