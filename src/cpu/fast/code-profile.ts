// What is known of one program's code: how often each address runs, and the translation made from that. Jobs that
// run the same ROM share one. It decides only how fast they run.
import { ADDRESS_SPACE } from '../word.js';
import { type HotCode, likelyStarts, LONGEST_TRANSLATION } from './translation.js';

/** An instruction with a smaller share of the time would not repay its compiling. */
const LEAST_SHARE = 2e-4;
/** A translation is made only if it takes over this share of what is now interpreted. */
const LEAST_GAIN = 0.5;
/** Keeps the counts in `heat` from overflowing. */
const MOST_PATIENCE = 2 ** 30;

type Translate = (code: HotCode, starts: readonly number[]) => () => void;

export class CodeProfile {
  translation: (() => void) | null = null;
  /** Instructions since the last review. */
  interpreted = 0;

  private code: HotCode = new Map();
  private readonly changing = new Set<number>();

  /**
   * @param offset where `heat` and `entries` start in the engine's tables
   * @param heat how often the interpreter has run each address
   * @param entries not 0 at the addresses where the translation may be started
   * @param patience the instructions to interpret before a review; it doubles with each
   */
  constructor(
    readonly offset: number,
    private readonly heat: Int32Array,
    readonly entries: Uint8Array,
    public patience: number,
  ) {}

  /** The translation stopped at this instruction. If that was because the word had changed, it is given up. */
  noteFetched(address: number, word: number): void {
    if (this.code.get(address) === word) return;
    this.changing.add(address);
    this.code = new Map();
    this.translation = null;
    this.entries.fill(0);
  }

  /**
   * Translates the code that the interpreter has been spending its time in, with the code translated before as far
   * as there is room, since a program may come back to that.
   * @param peek the word at an address, or -1 if it is not in memory
   */
  review(peek: (address: number) => number, translate: Translate): void {
    const { heat, interpreted } = this;
    const hot: number[] = [];
    for (let p = 0; p < ADDRESS_SPACE; p++) {
      if (heat[p] > LEAST_SHARE * interpreted && peek(p) >= 0 && !this.changing.has(p)) hot.push(p);
    }
    const hottest = hot.sort((a, b) => heat[b] - heat[a]).slice(0, LONGEST_TRANSLATION);
    const gain = hottest.reduce((sum, p) => sum + (this.code.has(p) ? 0 : heat[p]), 0);
    if (gain > LEAST_GAIN * interpreted) {
      const fresh = new Map(hottest.map((p) => [p, peek(p)]));
      const both = new Map([...this.code, ...fresh]);
      this.code = both.size <= LONGEST_TRANSLATION ? both : fresh;
      const starts = likelyStarts(this.code);
      this.entries.fill(0);
      starts.forEach((address, index) => (this.entries[address] = index + 1));
      this.translation = translate(this.code, starts);
    }
    heat.fill(0);
    this.interpreted = 0;
    this.patience = Math.min(2 * this.patience, MOST_PATIENCE);
  }
}
