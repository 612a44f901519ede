// The quick way through the untimed cache, for addresses that shifts can cut up. It looks only among the sectors that
// the cache holds, so its tables are small and do not grow. It settles hits itself, and leaves all else to the cache.
import type { RandomStream } from '../core/random.js';
import { STORE } from '../core/references.js';
import { DIRTY, INVALID, SectorCache, type SectorCacheConfig, UNASSIGNED } from './sector-cache.js';

/** Parallel arrays that each batch overwrites. An address, in two halves, is a block's number above `shift` bits. */
export interface Addresses {
  readonly kind: Uint8Array;
  readonly low: Int32Array;
  readonly high: Int32Array;
  readonly shift: number;
}

export function canCutByShifts({ shift }: Addresses, { blocksInSector }: SectorCacheConfig): boolean {
  return Number.isInteger(Math.log2(blocksInSector)) && shift + Math.log2(blocksInSector) < 31;
}

/** The loop closes over all that it uses, which lets the compiler build the arrays' places and lengths into it. */
export function numberedCache(
  addresses: Addresses,
  config: SectorCacheConfig,
  random: RandomStream,
): { cache: SectorCache; feed: (count: number) => void } {
  const { kind, low, high, shift } = addresses;
  const [store, invalid, dirty, none] = [STORE, INVALID, DIRTY, UNASSIGNED];
  const placeBits = 31 - Math.clz32(config.blocksInSector);
  const placeMask = (1 << placeBits) - 1;
  const sectorShift = shift + placeBits;
  const sectorMask = -1 << sectorShift;
  const sets = config.sectors / config.ways;
  const highWeight = 2 ** (32 - sectorShift) % sets;
  const allocates = config.stores === 'allocate';

  // The cache knows a sector by an id, which is used again once the sector has left.
  let spareId = 0;
  let idsUsed = 1;
  let setInHand = 0;
  const cache = new SectorCache(config, config.sectors + 1, () => setInHand, random);
  const { blocks, sectorIn, slotOf, counts } = cache;
  const { lastUse } = cache.list;

  // A chained hash table from a sector's first address to its slot.
  const bucketShift = Math.max(8, Math.min(Math.clz32(config.sectors) - 1, 20));
  const firstSlot = new Int32Array(2 ** (32 - bucketShift)).fill(none);
  const nextSlot = new Int32Array(config.sectors);
  const lowIn = new Int32Array(config.sectors);
  const highIn = new Int32Array(config.sectors);
  const idIn = new Int32Array(config.sectors).fill(none);

  const bucketOf = (sectorLow: number, sectorHigh: number): number =>
    Math.imul((sectorLow >>> sectorShift) ^ Math.imul(sectorHigh, 0x42b2ae35), 0x61c88647) >>> bucketShift;

  const unlink = (slot: number): void => {
    const bucket = bucketOf(lowIn[slot], highIn[slot]);
    let before = firstSlot[bucket];
    if (before === slot) firstSlot[bucket] = nextSlot[slot];
    else {
      while (nextSlot[before] !== slot) before = nextSlot[before];
      nextSlot[before] = nextSlot[slot];
    }
  };

  /** A reference that assigns a sector. */
  const admit = (sectorLow: number, sectorHigh: number, place: number, isStore: boolean): void => {
    // The sum is below 2^53, so its remainder is exact.
    if (sets > 1)
      setInHand = ((((sectorHigh >>> 0) % sets) * highWeight + (sectorLow >>> sectorShift)) % sets) | 0;
    if (isStore) cache.store(spareId, place);
    else cache.fetch(spareId, place);
    const slot = slotOf[spareId];
    if (idIn[slot] !== none) unlink(slot);
    spareId = idIn[slot] === none ? idsUsed++ : idIn[slot];
    idIn[slot] = sectorIn[slot];
    const bucket = bucketOf((lowIn[slot] = sectorLow), (highIn[slot] = sectorHigh));
    nextSlot[slot] = firstSlot[bucket];
    firstSlot[bucket] = slot;
  };

  let slotInHand = none;

  /** Settles references until one needs a block loaded. It returns that one's index, and leaves its slot in hand. */
  const passHits = (from: number, count: number): number => {
    const { clock } = cache;
    let i = from | 0;
    let stores = 0;
    let storeMisses = 0;
    let slot = none;
    for (const end = count | 0; i < end; i++) {
      const sectorLow = low[i] & sectorMask;
      const sectorHigh = high[i];
      const place = (low[i] >>> shift) & placeMask;
      slot = firstSlot[bucketOf(sectorLow, sectorHigh)];
      while (slot !== none && (lowIn[slot] !== sectorLow || highIn[slot] !== sectorHigh))
        slot = nextSlot[slot];
      const block = (slot << placeBits) | place;
      const isStore = kind[i] === store;
      if (isStore && !allocates) {
        stores = (stores + 1) | 0;
        if (slot === none || blocks[block] === invalid) storeMisses = (storeMisses + 1) | 0;
        continue;
      }
      if (slot === none || blocks[block] === invalid) break;
      // Only the order of these times matters, so the clock may also tick for the stores that go through.
      lastUse[slot] = clock + (i - from + 1);
      if (isStore) {
        stores = (stores + 1) | 0;
        blocks[block] = dirty;
      }
    }
    cache.clock = clock + (i - from);
    counts.fetches += i - from - stores;
    counts.stores += stores;
    counts.storeMisses += storeMisses;
    slotInHand = slot;
    return i;
  };

  const feed = (count: number): void => {
    for (let i = passHits(0, count); i < count; i = passHits(i + 1, count)) {
      const place = (low[i] >>> shift) & placeMask;
      const slot = slotInHand;
      if (slot === none) admit(low[i] & sectorMask, high[i], place, kind[i] === store);
      else if (kind[i] === store) cache.store(sectorIn[slot], place);
      else cache.fetch(sectorIn[slot], place);
    }
  };
  return { cache, feed };
}
