// Reads one entry of a log, and records what any reference leaves behind.
import { LOGGED_CYCLES_SHIFT, LOGGED_STORE } from '../../cpu/fast/reference-log.js';
import { ADDRESS_MASK } from '../../cpu/word.js';
import { isPresent } from '../../memory/fast/cache-steps.js';
import type { CacheTwin } from '../../memory/fast/cache-twin.js';
import type { Timing } from './timing.js';

/** The loops that go through a log take this many entries at a time. */
export const UNROLLED = [0, 1, 2, 3];

export function storeBit(entry: number): number {
  return Number((entry & LOGGED_STORE) !== 0);
}

export function pageOf(timing: Timing, entry: number): number {
  return (entry & ADDRESS_MASK) >> timing.pages.shift;
}

export function physicalOf(timing: Timing, entry: number): number {
  return timing.pages.readable[pageOf(timing, entry)] + (entry & ((1 << timing.pages.shift) - 1));
}

/** When the reference at this place starts, if the log began at `start` and nothing has stalled. */
export function timeOf(timing: Timing, start: number, place: number, entry: number): number {
  return start + (place * timing.nominalTime + (entry >> LOGGED_CYCLES_SHIFT) * timing.cpuCycle);
}

export function timeAt(timing: Timing, place: number): number {
  return timeOf(timing, timing.clock.now, place, timing.entries[place]);
}

/** The place in the log up to which references start before `end`, if none stalls. */
export function placeBefore(timing: Timing, end: number): number {
  let low = timing.clock.timed;
  let high = timing.clock.logged;
  if (timeAt(timing, high) <= end) return high;
  for (; low < high;) {
    const middle = (low + high) >> 1;
    if (timeAt(timing, middle) < end) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function notePageUse(timing: Timing, entry: number, use: number, isStore: number): void {
  timing.pages.lastUse[pageOf(timing, entry)] = use;
  if (timing.pages.countsUses) timing.pages.uses[pageOf(timing, entry)]++;
  if (isStore !== 0) timing.pages.dirty[pageOf(timing, entry)] = 1;
}

export function countIfStoreMisses(cache: CacheTwin, at: number): void {
  if (!isPresent(cache, cache.slotOf[at >> cache.sectorShift], at)) cache.state.storeMisses++;
}
