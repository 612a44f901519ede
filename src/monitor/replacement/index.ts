import { Clock } from './clock.js';
import { Fifo } from './fifo.js';
import { EvictLeast } from './least.js';
import { Mfu } from './mfu.js';
import type { ReplacementFactory } from './policy.js';
import { EvictRandom } from './random.js';

export const REPLACEMENT_POLICIES = {
  lru: () => new EvictLeast((page) => page.lastUse),
  fifo: () => new Fifo(),
  random: ({ random }) => new EvictRandom(random),
  clock: () => new Clock(),
  lfu: () => new EvictLeast((page) => page.uses),
  mfu: () => new Mfu(),
} satisfies Record<string, ReplacementFactory>;
