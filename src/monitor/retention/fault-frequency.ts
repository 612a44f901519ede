import type { RetentionPolicy, RetentionSetting } from './policy.js';
import { Recency } from './recency.js';

/**
 * Page-fault frequency. The set changes only at a fault. If the fault before was more than `window` references
 * ago, the pages that have not been used since then leave; otherwise the set just grows.
 */
export function faultFrequency({ window, release }: RetentionSetting): RetentionPolicy {
  const set = new Recency();
  let lastFault = 0;
  return {
    reference(page) {
      if (!set.use(page)) return;
      if (set.now - lastFault > window) {
        while (set.oldest.lastUse < lastFault) release(set.dropOldest());
      }
      lastFault = set.now;
    },
  };
}
