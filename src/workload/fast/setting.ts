// What the timed machine's generated code knows of the machine: its sizes and times, which are compiled in, and
// its tables.
import type { ActivityList } from '../../memory/activity-list.js';
import { CachedPath } from '../../memory/cached-path.js';
import type { TimedCpu } from '../timed-cpu.js';
import type { Tables } from './page-tables.js';

/** The variables that every reference uses, which generated code keeps in registers. */
export interface Clock {
  now: number;
  /** The CPU's count of references. */
  references: number;
  /** Until this time a hit needs no second look. It is the limit, but while a block is still on its way. */
  easyUntil: number;
}

/** The places in `times`. First the Clock's; then what the caller sets; then, from 0, what one stretch adds up. */
// prettier-ignore
export const TIME = {
  now: 0, references: 1, easyUntil: 2,
  /** No reference starts at or after `limit`, and nothing is granted or awaited at or after `quiet`. */
  limit: 3, quiet: 4,
  lastGrant: 5, waited: 6, stalled: 7, longestStall: 8,
} as const;

/** The places in `counts`, likewise. They are integers, which are quicker to count with, and a stretch is short. */
// prettier-ignore
export const COUNT = {
  nextBus: 0,
  /** The address that the latest block was loaded for, or -1. */
  wanted: 1,
  wordTransfers: 2, conflicts: 3, allocatedStores: 4, loads: 5, storeLoads: 6, storeMisses: 7, sectorMisses: 8,
} as const;

/** What the generated code and its caller tell each other. */
export interface Notes {
  readonly times: Float64Array;
  readonly counts: Int32Array;
  readonly boxTransfers: Int32Array;
}

export interface CacheSetting {
  readonly cycle: number;
  readonly sectorShift: number;
  readonly blockShift: number;
  readonly sets: number;
  readonly storesThrough: boolean;
  /** A block is `transfers` transfers of 2^`widthShift` words. */
  readonly transfers: number;
  readonly widthShift: number;
  /** Whether generated code may load a block: its transfers go to different boxes, and no victim is drawn. */
  readonly mayLoad: boolean;
  readonly slotOf: Int32Array;
  readonly sectorIn: Int32Array;
  readonly blocks: Uint8Array;
  readonly list: ActivityList;
  /** When each transfer of the latest block was granted, and room to work out those of the next. */
  readonly grants: Float64Array;
  readonly trial: Float64Array;
}

export interface Setting extends Tables, Notes {
  /** Whether any policy reads how often a page has been used. */
  readonly countsUses: boolean;
  readonly pageShift: number;
  readonly cpuCycle: number;
  readonly nominalTime: number;
  /** Whether the CPU is so slow that its last reference has always let go of its box and bus, as on the 940. */
  readonly neverWaits: boolean;
  readonly cycle: number;
  readonly access: number;
  readonly busCycle: number;
  readonly buses: number;
  readonly widthShift: number;
  readonly boxOfWidth: Uint8Array;
  readonly boxFree: Float64Array;
  readonly busFree: Float64Array;
  readonly cache: CacheSetting | null;
}

export function neverWaits({ path, memory: { config } }: TimedCpu): boolean {
  return !(path instanceof CachedPath) && path.nominalTime >= Math.max(config.cycle, config.busCycle);
}

export function settingOf(
  cpu: TimedCpu,
  pages: Tables,
  pageShift: number,
  notes: Notes,
  countsUses: boolean,
): Setting {
  const { path, memory } = cpu;
  const { cycle, access, busCycle, buses } = memory.config;
  const { widthShift, boxOfWidth, boxFree, busFree } = memory.boxes;
  return {
    ...pages,
    ...notes,
    ...{
      countsUses,
      pageShift,
      cpuCycle: cpu.cycle,
      nominalTime: path.nominalTime,
      neverWaits: neverWaits(cpu),
    },
    ...{ cycle, access, busCycle, buses, widthShift, boxOfWidth, boxFree, busFree },
    cache: path instanceof CachedPath ? cacheSetting(path, cpu) : null,
  };
}

function cacheSetting(
  { cache, config, sectorShift, blockShift, width, port }: CachedPath,
  { memory }: TimedCpu,
): CacheSetting {
  const { slotOf, sectorIn, blocks, list } = cache;
  const transfers = config.block / width;
  const mayLoad = transfers <= memory.config.interleave && config.replacement !== 'random';
  return {
    ...{ cycle: config.cycle, sectorShift, blockShift, sets: cache.config.sectors / config.ways },
    ...{ storesThrough: config.stores === 'through', transfers, widthShift: Math.log2(width), mayLoad },
    ...{ slotOf, sectorIn, blocks, list, grants: port.grants },
    trial: memory.arena.table(Float64Array, mayLoad ? transfers : 1),
  };
}
