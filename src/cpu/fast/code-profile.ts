// What is known of one program's code: how often each address runs, and the translation made from that. Jobs that
// run the same ROM share one. It decides only how fast they run.
import { ADDRESS_SPACE } from '../word.js';
import { type HotCode, likelyStarts, LONGEST_TRANSLATION } from './translation.js';

/** A translation that is left all the time is slower than the interpreter. */
const LEAST_COVERAGE = 0.97;
/** Keeps the counts in `heat` from overflowing. */
const MOST_PATIENCE = 2 ** 30;

type Translate = (code: HotCode, starts: readonly number[]) => () => void;

export class CodeProfile {
  translation: (() => void) | null = null;
  /** Instructions run each way since the last review. */
  interpreted = 0;
  translated = 0;

  private code: HotCode = new Map();
  private readonly changing = new Set<number>();

  /**
   * @param offset where `heat` and `entries` start in the engine's tables
   * @param heat how often the interpreter has run each address
   * @param entries not 0 at the addresses where the translation may be started
   * @param patience the instructions to interpret before a review; it doubles with each failure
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
    this.giveUp();
  }

  /**
   * Translates the hot code, or gives up a translation that no longer does most of the work.
   * @param peek the word at an address, or -1 if it is not in memory
   */
  review(peek: (address: number) => number, translate: Translate): void {
    if (this.translation === null) {
      this.code = this.hotCode(peek);
      if (this.code.size === 0) return this.giveUp();
      const starts = likelyStarts(this.code);
      starts.forEach((address, index) => (this.entries[address] = index + 1));
      this.translation = translate(this.code, starts);
    } else if (this.translated < this.interpreted) {
      return this.giveUp();
    }
    this.startCounting();
  }

  private giveUp(): void {
    this.translation = null;
    this.entries.fill(0);
    this.patience = Math.min(2 * this.patience, MOST_PATIENCE);
    this.startCounting();
  }

  private startCounting(): void {
    this.heat.fill(0);
    this.interpreted = 0;
    this.translated = 0;
  }

  /** Empty if the program's time is spread too widely. */
  private hotCode(peek: (address: number) => number): HotCode {
    const { heat } = this;
    const used: number[] = [];
    for (let p = 0; p < ADDRESS_SPACE; p++) if (heat[p] > 0) used.push(p);
    const steady = used.filter((p) => peek(p) >= 0 && !this.changing.has(p));
    const hottest = steady.sort((a, b) => heat[b] - heat[a]).slice(0, LONGEST_TRANSLATION);
    const total = (addresses: number[]): number => addresses.reduce((sum, p) => sum + heat[p], 0);
    return new Map(total(hottest) > LEAST_COVERAGE * total(used) ? hottest.map((p) => [p, peek(p)]) : []);
  }
}
