import type { Variables } from '../wasm/routine.js';

/**
 * How generated code reaches memory, as pieces of source text. The bare machine and the timed one each have
 * their own; the rest of the generated code is the same for both.
 */
export interface MemoryCode {
  /** What the pieces name. `words` is the memory itself. */
  readonly constants: { words: Int32Array } & Record<string, unknown>;
  readonly variables: readonly Variables[];
  /** The functions among the constants that are too long, or too rarely run, to be inlined. */
  readonly outOfLine: readonly unknown[];
  /**
   * Accounts for a reference to a 14-bit address and leaves the physical address in `at`. If the reference is in
   * any way unusual, it changes nothing and does `break run`, and the processor then makes it the long way.
   */
  reference(address: string, isStore: boolean): string;
  /** Does `break run` if a jump to the address would trap. */
  testTarget(address: string): string;
  /** Lets cycles pass that are not references. */
  spend(cycles: string): string;
}
