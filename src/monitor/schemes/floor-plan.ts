// A scratch copy of what lies where, on which places can be tried out before anything is evicted.
import { type Extent, lengthOf, overlapOf } from '../../core/extent.js';
import type { SwappingConfig } from '../config.js';
import { chooseHole, wordsInMemory } from './room.js';
import type { Block, Memory } from './scheme.js';

/** The rank of what must stay. */
const FIXED = Infinity;

interface Occupant extends Extent {
  readonly block: Block | null;
  /** Its place among the victims: the lower, the less it is missed. */
  readonly rank: number;
}

export class FloorPlan {
  /** Ascending. */
  private occupants: Occupant[] = [];

  /** @param keep blocks that must stay where they are, beside the pinned ones */
  constructor(
    private readonly memory: Memory,
    keep: readonly Block[],
    private readonly rules: { placement: SwappingConfig['placement']; partial: boolean },
  ) {
    const ranks = new Map([...memory.victims()].map((block, rank) => [block, rank]));
    for (const block of keep) ranks.set(block, FIXED);
    for (const block of memory.blocks) {
      if (block.extent === null) continue;
      const { start, end } = block.extent;
      this.occupants.push({ start, end, block, rank: block.pinned ? FIXED : (ranks.get(block) ?? -1) });
    }
    this.occupants.sort((a, b) => a.start - b.start);
  }

  canClear(extent: Extent): boolean {
    return this.inTheWay(extent).every(({ rank }) => rank !== FIXED);
  }

  /** Sets these words aside, so that the next search passes them over. */
  take(start: number, length: number): void {
    const taken = { start, end: start + length, block: null, rank: FIXED };
    const before = this.occupants.filter((other) => other.start < start);
    const after = this.occupants.filter((other) => other.end > taken.end);
    this.occupants = [
      ...before.map((other) => ({ ...other, end: Math.min(other.end, start) })),
      taken,
      ...after.map((other) => ({ ...other, start: Math.max(other.start, taken.end) })),
    ];
  }

  /**
   * A hole or, failing that, the place that is best cleared; null if there is none.
   * @param returning the block to be placed, which may have left a part of itself behind
   */
  findPlace(length: number, returning?: Block): number | null {
    const home = returning?.address ?? null;
    const hole = chooseHole(this.holes(), length, this.rules.placement)?.start ?? null;
    if (hole !== null && home === null) return hole;
    const { words } = this.memory;
    const edges = this.occupants.flatMap(({ start, end }) => [start - length, end]);
    let best: number | null = null;
    let least = [Infinity, Infinity];
    for (const start of [home ?? 0, hole ?? 0, 0, ...edges, words - length]) {
      if (start < 0 || start + length > words) continue;
      const cost = this.costOf({ start, end: start + length }, start === home ? returning : undefined);
      if (cost !== null && (cost[0] - least[0] || cost[1] - least[1]) < 0) [best, least] = [start, cost];
    }
    return best;
  }

  private holes(): Extent[] {
    const { occupants } = this;
    const ends = [...occupants.map(({ start }) => start), this.memory.words];
    return ends.map((end, i) => ({ start: i === 0 ? 0 : occupants[i - 1].end, end }));
  }

  /** Whole blocks go by rank, and then by words; parts of blocks the other way round. */
  private costOf(extent: Extent, staying?: Block): number[] | null {
    const { partial } = this.rules;
    let words = staying ? -wordsInMemory(staying) : 0;
    let rank = -1;
    for (const other of this.inTheWay(extent)) {
      if (other.rank === FIXED) return null;
      if (other.block === staying) continue;
      words += partial ? overlapOf(other, extent) : lengthOf(other);
      rank = Math.max(rank, other.rank);
    }
    return partial ? [words, rank] : [rank, words];
  }

  private inTheWay({ start, end }: Extent): Occupant[] {
    const { occupants } = this;
    let first = 0;
    for (let past = occupants.length; first < past;) {
      const middle = (first + past) >> 1;
      if (occupants[middle].end <= start) first = middle + 1;
      else past = middle;
    }
    let last = first;
    while (last < occupants.length && occupants[last].start < end) last++;
    return occupants.slice(first, last);
  }
}
