// Passes a reference string through the sector cache, with no machine around it.
import { InputError } from '../core/errors.js';
import { RandomStream } from '../core/random.js';
import { type PageSource, STORE } from '../core/references.js';
import { type CacheCounts, noCacheCounts, SectorCache, type SectorCacheConfig } from './sector-cache.js';

/** @param blocks the trace, with a block as its page. A machine's trace knows its warm-up, which is not counted. */
export function countCacheMisses(
  blocks: PageSource & { readonly warmupReferences?: number },
  config: SectorCacheConfig,
  seed: number,
): CacheCounts {
  const blocksInSector = BigInt(config.blocksInSector);
  const sets = BigInt(config.sectors / config.ways);
  // Sector numbers can need 64 bits, so the cache is given small ids in their place.
  const sectorIds = new Map<bigint, number>();
  const setOfSector: number[] = [];
  const sectorOfBlock: number[] = [];
  const placeOfBlock: number[] = [];
  const cache = new SectorCache(config, 0, (sector) => setOfSector[sector], new RandomStream(seed, 'cache'));

  const learnBlock = (id: number): void => {
    const number = blocks.names.number(id) ?? BigInt(id) * blocksInSector;
    const sector = number / blocksInSector;
    if (!sectorIds.has(sector)) sectorIds.set(sector, setOfSector.push(Number(sector % sets)) - 1);
    sectorOfBlock.push(sectorIds.get(sector) ?? 0);
    placeOfBlock.push(Number(number % blocksInSector));
  };

  let references = 0;
  for (let batch = blocks.next(); batch !== null; batch = blocks.next()) {
    while (sectorOfBlock.length < blocks.names.count) learnBlock(sectorOfBlock.length);
    cache.reserve(setOfSector.length);
    const { page, kind, count } = batch;
    for (let i = 0; i < count; i++) {
      if (kind[i] === STORE) cache.store(sectorOfBlock[page[i]], placeOfBlock[page[i]]);
      else cache.fetch(sectorOfBlock[page[i]], placeOfBlock[page[i]]);
    }
    // No batch straddles the end of a warm-up.
    if ((references += count) <= (blocks.warmupReferences ?? 0)) Object.assign(cache.counts, noCacheCounts());
  }
  if (references === 0) throw new InputError('the trace holds no references');
  return cache.counts;
}
