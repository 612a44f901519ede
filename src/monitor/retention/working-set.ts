import type { RetentionPolicy, RetentionSetting } from './policy.js';
import { Recency } from './recency.js';

/** Denning's working set: the pages of the last `window` references. */
export function workingSet({ window, release }: RetentionSetting): RetentionPolicy {
  const set = new Recency();
  return {
    reference(page) {
      set.use(page);
      if (set.now - set.oldest.lastUse >= window) release(set.dropOldest());
    },
  };
}
