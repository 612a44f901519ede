// Passes a reference string through the sector cache, with no machine around it.
import { InputError } from '../core/errors.js';
import { RandomStream } from '../core/random.js';
import { type PageSource, STORE } from '../core/references.js';
import { type Addresses, canCutByShifts, numberedCache } from './numbered-cache.js';
import { type CacheCounts, noCacheCounts, SectorCache, type SectorCacheConfig } from './sector-cache.js';

/** A trace, with a block as its page. */
interface Blocks extends PageSource {
  /** A machine's trace knows its warm-up, which is not counted. */
  readonly warmupReferences?: number;
  numbered?(): (Addresses & { next(): number }) | null;
}

interface Study {
  cache: SectorCache;
  /** Passes the next batch through the cache, and returns its length: 0 at the end. */
  step: () => number;
}

export function countCacheMisses(blocks: Blocks, config: SectorCacheConfig, seed: number): CacheCounts {
  const random = new RandomStream(seed, 'cache');
  const { cache, step } = studyByNumbers(blocks, config, random) ?? studyByIds(blocks, config, random);
  let references = 0;
  for (let count = step(); count > 0; count = step()) {
    // No batch straddles the end of a warm-up.
    if ((references += count) <= (blocks.warmupReferences ?? 0)) Object.assign(cache.counts, noCacheCounts());
  }
  if (references === 0) throw new InputError('the trace holds no references');
  return cache.counts;
}

function studyByNumbers(blocks: Blocks, config: SectorCacheConfig, random: RandomStream): Study | null {
  const addresses = blocks.numbered?.();
  if (!addresses || !canCutByShifts(addresses, config)) return null;
  const { cache, feed } = numberedCache(addresses, config, random);
  const step = (): number => {
    const count = addresses.next();
    if (count > 0) feed(count);
    // The source is shown its end in the usual way too, since that is when a command prints the reader's notes.
    else blocks.next();
    return count;
  };
  return { cache, step };
}

/** The plain way, which suits any trace and any sizes. */
function studyByIds(blocks: Blocks, config: SectorCacheConfig, random: RandomStream): Study {
  const blocksInSector = BigInt(config.blocksInSector);
  const sets = BigInt(config.sectors / config.ways);
  // Sector numbers can need 64 bits, so the cache is given small ids in their place.
  const sectorIds = new Map<bigint, number>();
  const setOfSector: number[] = [];
  const sectorOfBlock: number[] = [];
  const placeOfBlock: number[] = [];
  const cache = new SectorCache(config, 0, (sector) => setOfSector[sector], random);

  const learnBlock = (id: number): void => {
    const number = blocks.names.number(id) ?? BigInt(id) * blocksInSector;
    const sector = number / blocksInSector;
    if (!sectorIds.has(sector)) sectorIds.set(sector, setOfSector.push(Number(sector % sets)) - 1);
    sectorOfBlock.push(sectorIds.get(sector) ?? 0);
    placeOfBlock.push(Number(number % blocksInSector));
  };

  const step = (): number => {
    const batch = blocks.next();
    if (batch === null) return 0;
    while (sectorOfBlock.length < blocks.names.count) learnBlock(sectorOfBlock.length);
    cache.reserve(setOfSector.length);
    const { page, kind, count } = batch;
    for (let i = 0; i < count; i++) {
      if (kind[i] === STORE) cache.store(sectorOfBlock[page[i]], placeOfBlock[page[i]]);
      else cache.fetch(sectorOfBlock[page[i]], placeOfBlock[page[i]]);
    }
    return count;
  };
  return { cache, step };
}
