// The sector cache as generated code has it: the cache's own tables, and a copy of what CachedPath holds.
import type { Arena } from '../../core/arena.js';
import { recordsOf } from '../../core/wasm/record.js';
import type { CachedPath } from '../cached-path.js';
import type { SectorCache } from '../sector-cache.js';

/** The first three are CachedPath's. The counts start from 0 at each loading. */
// prettier-ignore
const newState = recordsOf([
  'loadingBlock', 'wantedAddress', 'wantedPlace',
  'stores', 'fetchMisses', 'storeMisses', 'sectorMisses', 'writeBacks',
]);

/** All but the contents of its tables and records is compiled in. */
export interface CacheTwin extends Pick<SectorCache, 'slotOf' | 'sectorIn' | 'blocks' | 'list' | 'victims'> {
  readonly state: ReturnType<typeof newState>;
  readonly cycle: number;
  readonly sectorShift: number;
  readonly blockShift: number;
  readonly sets: number;
  readonly storesThrough: boolean;
  /** A block moves 2^`widthShift` words at a time. */
  readonly widthShift: number;
}

export function cacheTwin(
  { cache, config, sectorShift, blockShift, width }: CachedPath,
  arena: Arena,
): CacheTwin {
  const { slotOf, sectorIn, blocks, list, victims } = cache;
  return {
    ...{ slotOf, sectorIn, blocks, list, victims, sectorShift, blockShift },
    state: newState(arena),
    cycle: config.cycle,
    sets: cache.config.sectors / config.ways,
    storesThrough: config.stores === 'through',
    widthShift: Math.log2(width),
  };
}

export function loadCache(path: CachedPath, { state }: CacheTwin): void {
  state.integers.fill(0);
  state.loadingBlock = path.loadingBlock;
  state.wantedAddress = path.wantedAddress;
  state.wantedPlace = path.wantedPlace;
}

/** @param useClock the CPU's count of references. The cache's clock needs only to rise, and is never ahead of that. */
export function saveCache(
  { state }: CacheTwin,
  path: CachedPath,
  references: number,
  useClock: number,
): void {
  const { counts } = path.cache;
  path.loadingBlock = state.loadingBlock;
  path.wantedAddress = state.wantedAddress;
  path.wantedPlace = state.wantedPlace;
  path.cache.clock = useClock;
  counts.fetches += references - state.stores;
  counts.stores += state.stores;
  counts.fetchMisses += state.fetchMisses;
  counts.storeMisses += state.storeMisses;
  counts.sectorMisses += state.sectorMisses;
  counts.writeBacks += state.writeBacks;
}
