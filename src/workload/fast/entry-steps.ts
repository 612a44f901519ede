// Reads one entry of a log, and records what any reference leaves behind.
import { isPresent } from '../../memory/fast/cache-steps.js';
import type { CacheTwin } from '../../memory/fast/cache-twin.js';
import type { Timing } from './timing.js';

/** The loops that go through a log take this many entries at a time. */
export const UNROLLED = [0, 1, 2, 3];

export function addressOf(timing: Timing, entry: number): number {
  return entry & ((1 << timing.addressBits) - 1);
}

export function storeBit(timing: Timing, entry: number): number {
  return (entry >> timing.addressBits) & 1;
}

export function physicalOf(timing: Timing, entry: number): number {
  const pages = timing.pages;
  const address = addressOf(timing, entry);
  return pages === null
    ? address
    : pages.readable[address >> pages.shift] + (entry & ((1 << pages.shift) - 1));
}

/** When the reference at this place starts, if the log began at `start` and nothing has stalled. */
export function timeOf(timing: Timing, start: number, place: number, entry: number): number {
  return start + (place * timing.nominalTime + (entry >> (timing.addressBits + 1)) * timing.cpuCycle);
}

/**
 * The place in the log up to which references are sure to start before `end`.
 * @param longestStall of any one of them
 */
export function placeBefore(timing: Timing, end: number, longestStall: number): number {
  const clock = timing.clock;
  const last = timeOf(timing, clock.now, clock.logged, timing.entries[clock.logged]);
  if (last + (clock.logged - clock.timed) * longestStall <= end) return clock.logged;
  const now = timeOf(timing, clock.now, clock.timed, timing.entries[clock.timed]);
  const sure = (end - now) / (timing.nominalTime + timing.mostSpareCycles * timing.cpuCycle + longestStall);
  return clock.timed + (Math.max(0, Math.min(sure, clock.logged - clock.timed)) | 0);
}

export function notePageUse(timing: Timing, entry: number, use: number, isStore: number): void {
  if (timing.pages !== null) {
    const page = addressOf(timing, entry) >> timing.pages.shift;
    timing.pages.lastUse[page] = use;
    if (timing.pages.countsUses) timing.pages.uses[page]++;
    if (isStore !== 0) timing.pages.dirty[page] = 1;
  }
}

export function noteStoreThrough(cache: CacheTwin, at: number): void {
  cache.state.stores++;
  if (!isPresent(cache, cache.slotOf[at >> cache.sectorShift], at)) cache.state.storeMisses++;
}

export function countStall(timing: Timing, stall: number): number {
  timing.clock.stalled += stall;
  timing.clock.longestStall = Math.max(timing.clock.longestStall, stall);
  return stall;
}
