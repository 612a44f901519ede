// Lends the CPU's clock, the memory system and the cache to generated code, and afterwards passes what it counted on to
// the parts that would have counted it.
import * as activityList from '../../memory/activity-list.js';
import { CachedPath } from '../../memory/cached-path.js';
import { grantUntil } from '../../memory/fast/arbiter-steps.js';
import * as cacheSteps from '../../memory/fast/cache-steps.js';
import { loadCache, saveCache } from '../../memory/fast/cache-twin.js';
import { ARBITER_LIBRARY, type TrafficLoan } from '../../memory/fast/traffic.js';
import { DIRTY, INVALID, UNASSIGNED, VALID } from '../../memory/sector-cache.js';
import type { Program } from '../program.js';
import type { TimedCpu } from '../timed-cpu.js';
import * as easySteps from './easy-steps.js';
import * as entrySteps from './entry-steps.js';
import * as tallySteps from './tally-steps.js';
import * as timingSteps from './timing-steps.js';
import { type Pages, type Timing, timingOf } from './timing.js';

/** What a routine needs in order to call `timeLog`. */
export const TIMING_TEXT = {
  library: {
    ...{ ...ARBITER_LIBRARY, ...activityList, ...cacheSteps, DIRTY, INVALID, UNASSIGNED, VALID },
    ...{ ...easySteps, ...entrySteps, ...tallySteps, ...timingSteps },
  },
  outOfLine: [grantUntil, timingSteps.timeOne, timingSteps.timeLog],
};

export class ClockLoan {
  readonly timing: Timing;

  private readonly cached: CachedPath | null;

  constructor(
    private readonly cpu: TimedCpu,
    private readonly loan: TrafficLoan,
    entries: Int32Array,
    pages: Pages,
  ) {
    this.cached = cpu.path instanceof CachedPath ? cpu.path : null;
    this.timing = timingOf(cpu, loan.traffic, entries, pages);
  }

  /** No reference will be started at or after `horizon`. */
  begin(horizon: number): void {
    const { cpu, cached } = this;
    const { clock, cache, knownHits } = this.timing;
    // The end of the warm-up is an event. A stall must lie wholly on one side of it, and of the end of the run.
    const lastStallEnd = Math.min(cpu.memory.events.nextTime, cpu.memory.end);
    const until = this.loan.begin(cpu.now, lastStallEnd - (cached ? cpu.memory.config.access : 0));
    if (cached && cache) loadCache(cached, cache);
    knownHits?.slotOfKey.fill(easySteps.UNKNOWN);
    clock.now = cpu.now;
    clock.references = cpu.useClock;
    clock.limit = Math.min(horizon, until);
    clock.passed = clock.stalled = clock.longestStall = 0;
  }

  end(program: Program): void {
    const { cpu, cached } = this;
    const { clock, cache } = this.timing;
    const references = clock.references - cpu.useClock;
    this.loan.end();
    if (cached && cache) saveCache(cache, cached, references, clock.references);
    if (cpu.now >= cpu.span.start) {
      program.stallTime += clock.stalled;
      cpu.longestStall = Math.max(cpu.longestStall, clock.longestStall);
    }
    program.references += references;
    cpu.useClock = clock.references;
    cpu.now = clock.now;
  }
}
