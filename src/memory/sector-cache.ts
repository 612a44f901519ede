// The 360/85's buffer, untimed: for each of its sectors, which sector of memory it is assigned to, a valid bit
// for each block, and its place in the activity list.
//
// It keeps no words. The drum's stores and the CPU's both update a block that is present, and the drum's reads
// see a dirty one, so a copy could never differ from what memory is taken to hold.
import { Arena } from '../core/arena.js';
import { type DrawnAhead, drawnAhead, replenish, takeDrawn } from '../core/drawn-ahead.js';
import type { RandomStream } from '../core/random.js';
import { type ActivityList, nextSlot, renewSlot } from './activity-list.js';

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
  readonly list: ActivityList;
  /** Under random replacement, the ways that are to be replaced. */
  readonly victims: DrawnAhead | null;
  clock = 0;
  /** Told of each dirty block that must go to memory. */
  onWriteBack: ((sector: number, block: number) => void) | null = null;

  private readonly allocatesOnStore: boolean;

  /** @param setOf the set of a sector of memory; it is asked only when a sector is assigned */
  constructor(
    readonly config: SectorCacheConfig,
    memorySectors: number,
    private readonly setOf: (sector: number) => number,
    random: RandomStream,
    arena = Arena.NONE,
  ) {
    const { sectors, blocksInSector, ways } = config;
    this.allocatesOnStore = config.stores === 'allocate';
    this.slotOf = arena.table(Int32Array, memorySectors).fill(UNASSIGNED);
    this.sectorIn = arena.table(Int32Array, sectors).fill(UNASSIGNED);
    this.blocks = arena.table(Uint8Array, sectors * blocksInSector);
    this.victims = config.replacement === 'random' ? drawnAhead(arena, () => random.below(ways)) : null;
    this.list = {
      ways,
      followsUse: config.replacement === 'lru',
      lastUse: arena.table(Float64Array, sectors),
      rank: arena.table(Float64Array, sectors),
      order: arena.table(Int32Array, sectors),
      assignedInSet: arena.table(Int32Array, sectors / ways),
    };
    for (let slot = 0; slot < sectors; slot++) this.list.order[slot] = slot;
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
    this.list.lastUse[slot] = ++this.clock;
    return slot * this.config.blocksInSector;
  }

  private assign(sector: number): number {
    const { list, victims } = this;
    const set = this.setOf(sector);
    const draws = victims !== null && list.assignedInSet[set] === list.ways;
    if (draws) replenish(victims);
    const slot = draws ? set * list.ways + (takeDrawn(victims) | 0) : nextSlot(list, set);
    if (!draws) renewSlot(list, set, this.clock + 1);
    if (this.sectorIn[slot] !== UNASSIGNED) this.vacate(slot);
    this.sectorIn[slot] = sector;
    this.slotOf[sector] = slot;
    this.counts.sectorMisses++;
    return slot;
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
