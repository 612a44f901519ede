import { faultFrequency } from './fault-frequency.js';
import type { RetentionFactory } from './policy.js';
import { retainBy } from './time-frames.js';
import { workingSet } from './working-set.js';

/** Lam and Ferrari call the parameter of these a span. */
export const SPAN_POLICIES = {
  lrut: retainBy((page) => page.lastUse),
  lfut: retainBy((page) => page.uses),
  mfut: retainBy((page) => -page.uses),
};

export const RETENTION_POLICIES = {
  'working-set': workingSet,
  ...SPAN_POLICIES,
  pff: faultFrequency,
} satisfies Record<string, RetentionFactory>;
