// The 360/85's buffer, untimed: for each of its sectors, which sector of memory it is assigned to, a valid bit
// for each block, and its place in the activity list.
//
// It keeps no words. The drum's stores and the CPU's both update a block that is present, and the drum's reads
// see a dirty one, so a copy could never differ from what memory is taken to hold.
import { Arena } from '../core/arena.js';
import type { RandomStream } from '../core/random.js';

export const CACHE_REPLACEMENTS = ['lru', 'fifo', 'random'] as const;
export const CACHE_STORES = ['through', 'allocate'] as const;

export interface SectorCacheConfig {
  sectors: number;
  blocksInSector: number;
  ways: number;
  replacement: (typeof CACHE_REPLACEMENTS)[number];
  stores: (typeof CACHE_STORES)[number];
}

export interface CacheCounts {
  /** All references but stores. */
  fetches: number;
  fetchMisses: number;
  stores: number;
  storeMisses: number;
  /** Misses that also assigned a sector. */
  sectorMisses: number;
  /** Dirty blocks written to memory when their sector was reassigned. */
  writeBacks: number;
}

export const UNASSIGNED = -1;

// The states of a block.
export const INVALID = 0;
export const VALID = 1;
export const DIRTY = 2;

export function noCacheCounts(): CacheCounts {
  return { fetches: 0, fetchMisses: 0, stores: 0, storeMisses: 0, sectorMisses: 0, writeBacks: 0 };
}

export class SectorCache {
  readonly counts = noCacheCounts();
  /** For each sector of memory, the cache sector ("slot") that is assigned to it. */
  slotOf: Int32Array;
  readonly sectorIn: Int32Array;
  /** Each slot's blocks, in order. */
  readonly blocks: Uint8Array;
  /** The activity list, as the time of each slot's last use: a hit then costs one store. */
  readonly lastUse: Float64Array;
  clock = 0;
  /** Told of each dirty block that must go to memory. */
  onWriteBack: ((sector: number, block: number) => void) | null = null;

  private readonly allocatesOnStore: boolean;
  private readonly assignedInSet: Int32Array;
  /** Each set's slots, as a heap on `rank`, which lags `lastUse` until the slot comes up for replacement. */
  private readonly order: Int32Array;
  private readonly rank: Float64Array;

  /** @param setOf the set of a sector of memory; it is asked only when a sector is assigned */
  constructor(
    readonly config: SectorCacheConfig,
    memorySectors: number,
    private readonly setOf: (sector: number) => number,
    private readonly random: RandomStream,
    arena = Arena.NONE,
  ) {
    const { sectors, blocksInSector, ways } = config;
    this.allocatesOnStore = config.stores === 'allocate';
    this.slotOf = arena.table(Int32Array, memorySectors).fill(UNASSIGNED);
    this.sectorIn = new Int32Array(sectors).fill(UNASSIGNED);
    this.blocks = arena.table(Uint8Array, sectors * blocksInSector);
    this.lastUse = arena.table(Float64Array, sectors);
    this.rank = new Float64Array(sectors);
    this.order = Int32Array.from(this.sectorIn, (_, slot) => slot);
    this.assignedInSet = new Int32Array(sectors / ways);
  }

  /** Makes room for more sectors of memory, where their number is not known in advance. */
  reserve(memorySectors: number): void {
    if (memorySectors <= this.slotOf.length) return;
    const longer = new Int32Array(2 * memorySectors).fill(UNASSIGNED);
    longer.set(this.slotOf);
    this.slotOf = longer;
  }

  /** True on a hit. A miss loads the block. */
  fetch(sector: number, block: number): boolean {
    this.counts.fetches++;
    const index = this.use(sector) + block;
    if (this.blocks[index] !== INVALID) return true;
    this.blocks[index] = VALID;
    this.counts.fetchMisses++;
    return false;
  }

  /** True on a hit. A store that goes through neither loads, assigns nor reorders anything. */
  store(sector: number, block: number): boolean {
    this.counts.stores++;
    let hit: boolean;
    if (this.allocatesOnStore) {
      const index = this.use(sector) + block;
      hit = this.blocks[index] !== INVALID;
      this.blocks[index] = DIRTY;
    } else {
      const slot = this.slotOf[sector];
      hit = slot !== UNASSIGNED && this.blocks[slot * this.config.blocksInSector + block] !== INVALID;
    }
    if (!hit) this.counts.storeMisses++;
    return hit;
  }

  /** Brings the sector to the top of the activity list, and returns the index of its first block. */
  private use(sector: number): number {
    let slot = this.slotOf[sector];
    if (slot === UNASSIGNED) slot = this.assign(sector);
    this.lastUse[slot] = ++this.clock;
    return slot * this.config.blocksInSector;
  }

  private assign(sector: number): number {
    const { ways } = this.config;
    const set = this.setOf(sector);
    let slot: number;
    if (this.assignedInSet[set] < ways) {
      // Slots fill in order with rising ranks, so they already form a heap.
      slot = set * ways + this.assignedInSet[set]++;
      this.rank[slot] = this.clock + 1;
    } else {
      slot =
        this.config.replacement === 'random'
          ? set * ways + this.random.below(ways)
          : this.oldestIn(set * ways);
      this.vacate(slot);
    }
    this.sectorIn[slot] = sector;
    this.slotOf[sector] = slot;
    this.counts.sectorMisses++;
    return slot;
  }

  /** Takes the slot that was used, or for FIFO assigned, longest ago, and makes it the newest. */
  private oldestIn(first: number): number {
    const { order, rank, lastUse } = this;
    if (this.config.replacement === 'lru') {
      while (rank[order[first]] !== lastUse[order[first]]) this.rerankTop(first, lastUse[order[first]]);
    }
    const slot = order[first];
    this.rerankTop(first, this.clock + 1);
    return slot;
  }

  private rerankTop(first: number, newRank: number): void {
    const { order, rank } = this;
    const { ways } = this.config;
    const slot = order[first];
    rank[slot] = newRank;
    let place = 0;
    for (let child = 1; child < ways; child = 2 * place + 1) {
      if (child + 1 < ways && rank[order[first + child + 1]] < rank[order[first + child]]) child++;
      if (rank[order[first + child]] >= newRank) break;
      order[first + place] = order[first + child];
      place = child;
    }
    order[first + place] = slot;
  }

  private vacate(slot: number): void {
    const { blocksInSector } = this.config;
    const sector = this.sectorIn[slot];
    this.slotOf[sector] = UNASSIGNED;
    for (let block = 0, index = slot * blocksInSector; block < blocksInSector; block++, index++) {
      if (this.blocks[index] === DIRTY) {
        this.counts.writeBacks++;
        this.onWriteBack?.(sector, block);
      }
      this.blocks[index] = INVALID;
    }
  }
}
