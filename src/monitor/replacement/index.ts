import type { RandomStream } from '../../core/random.js';
import { Clock } from './clock.js';
import { Fifo } from './fifo.js';
import { EvictLeast } from './least.js';
import { Mfu } from './mfu.js';
import type { ReplacementPolicy, ResidentPage } from './policy.js';
import { EvictRandom } from './random.js';

export type PolicyFactory = <Page extends ResidentPage>(random: RandomStream) => ReplacementPolicy<Page>;

export const REPLACEMENT_POLICIES = {
  lru: () => new EvictLeast((page) => page.lastUse),
  fifo: () => new Fifo(),
  random: (random) => new EvictRandom(random),
  clock: () => new Clock(),
  lfu: () => new EvictLeast((page) => page.uses),
  mfu: () => new Mfu(),
} satisfies Record<string, PolicyFactory>;
