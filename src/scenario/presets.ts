import type { MemoryConfig } from '../memory/boxes.js';

interface Preset {
  cpuCycle: number;
  /** With no `busCycle`, a bus is held for the whole memory cycle. */
  memory: Omit<MemoryConfig, 'busCycle'> & { busCycle?: number };
  cacheWords: number;
}

const K = 1024;
const FOUR_BOXES = { boxes: 4, interleave: 4, buses: 2, priority: 'io' } as const;

export const PRESETS = {
  xds940: {
    cpuCycle: 1750,
    memory: { ...FOUR_BOXES, words: 64 * K, cycle: 1750, access: 700, busWidth: 1 },
    cacheWords: 0,
  },
  model85: {
    cpuCycle: 80,
    memory: { ...FOUR_BOXES, words: 512 * K, cycle: 1040, access: 800, busWidth: 4, busCycle: 80 },
    cacheWords: 4 * K,
  },
} satisfies Record<string, Preset>;

// What both presets share.
export const DEFAULT_PAGE_SIZE = 2048;
export const DEFAULT_CACHE = {
  words: 4 * K,
  sector: 256,
  block: 16,
  replacement: 'lru',
  stores: 'through',
} as const;
export const DEFAULT_DRUM = {
  sectors: 6,
  revolution: 35e6,
  queue: 'sector',
  buffer: 4,
  service: 35e6,
} as const;
export const DEFAULT_SCHEDULER = {
  kind: 'sqq-lqq',
  slice: 12e6,
  shortQuantum: 100e6,
  longQuantum: 400e6,
  faultLimit: null,
  strict: false,
} as const;
export const DEFAULT_WINDOW = 20_000;
/** A working set comes back a page at a time, which takes far longer than a swap. */
export const DEFAULT_RESIDENCY = { swapping: 100e6, loadControl: 1e9 } as const;
export const DEFAULT_SWAPPING = { pairs: 1, remedy: 'swap', placement: 'first-fit', grow: true } as const;
