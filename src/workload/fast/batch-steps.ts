// Runs a ROM in two passes. The engine runs a batch of instructions with no clock, and logs their references; then the
// log is timed. What a program does cannot depend on the time, unless an event or the end of its turn comes first. If
// one does, the batch is undone, and run again up to that very reference.
import { LOGGED_STORE } from '../../cpu/fast/reference-log.js';
import { copyRegisters, LONGEST_TRANSLATION, runBatch, runReferences } from '../../cpu/fast/engine-steps.js';
import { physicalOf } from './entry-steps.js';
import type { Batches } from './run-ahead.js';
import { openTally, settleTally } from './tally-steps.js';
import { timeLog } from './timing-steps.js';

/** In instructions. The log of the longest batch should stay in the host's nearest cache. */
export const SHORTEST_BATCH = 8;
export const LONGEST_BATCH = 2048;

/** In references. It keeps the counts within 32 bits. */
export const LONGEST_STRETCH = 2 ** 24;

/** Goes on until the limit, a reference that is refused, or an instruction that needs the processor. */
export function runBatches(batches: Batches): void {
  const site = batches.site;
  const timing = batches.timing;
  const clock = timing.clock;
  const state = batches.state;
  if (timing.tally !== null) openTally(timing, timing.tally);
  for (state.done = 0; ;) {
    const start = clock.now;
    // Batches shorten as the limit comes near, so that there is little to undo.
    const fits = (0.7 * (clock.limit - start)) / state.pace;
    copyRegisters(site.r, batches.saved);
    runBatch(site, Math.max(SHORTEST_BATCH, Math.min(fits, state.longest)) | 0, LONGEST_TRANSLATION);
    clock.logged = site.progress.logged;
    timing.entries[clock.logged] = site.progress.cycles;
    timeLog(timing);
    if (clock.timed < clock.logged) undo(batches);

    const done = site.progress.done;
    state.done += done;
    if (done > SHORTEST_BATCH) state.pace = (clock.now - start) / done;
    if (clock.now >= clock.limit) break;
    // They stay short while references are being refused, for the same reason.
    if (clock.timed < clock.logged) state.longest = (state.longest + done) >> 2;
    else state.longest = Math.min((state.longest << 1) + 1, LONGEST_BATCH);
    if (site.orders.paused === 0 || site.orders.lost >= site.orders.allowance) break;
    if (clock.passed > LONGEST_STRETCH) break;
  }
  if (timing.tally !== null) settleTally(timing, timing.tally);
}

/** Leaves the program as it was before its first reference that has not been timed. */
export function undo(batches: Batches): void {
  const timing = batches.timing;
  for (let i = timing.clock.logged - 1; i >= 0; i--) {
    const entry = timing.entries[i];
    if (entry & LOGGED_STORE) batches.site.words[physicalOf(timing, entry)] = batches.replaced[i];
  }
  copyRegisters(batches.saved, batches.site.r);
  runReferences(batches.site, timing.clock.timed);
}
