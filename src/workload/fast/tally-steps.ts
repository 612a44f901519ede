// A CPU that never waits for itself: references that meet nothing, and leave nothing to be met, are only counted.
import { LOGGED_STORE } from '../../cpu/fast/reference-log.js';
import { placeBefore, timeAt, UNROLLED } from './entry-steps.js';
import type { Pages, Tally, Timing } from './timing.js';

/** An address's low bits decide its box only in a page that lies within one group of boxes. */
export function openTally(timing: Timing, tally: Tally): void {
  const pages = timing.pages;
  timing.clock.mayTally = 1;
  for (let page = 0; page < pages.readable.length; page++) {
    const start = pages.readable[page];
    if (start >= 0 && (start % tally.groupWords) + (1 << pages.shift) > tally.groupWords)
      timing.clock.mayTally = 0;
  }
}

export function cellOf(tally: Tally, pages: Pages, entry: number): number {
  const lineMask = (1 << tally.lineBits) - 1;
  return (
    ((entry >> (pages.shift - tally.lineBits)) & (tally.counts.length - 1 - lineMask)) | (entry & lineMask)
  );
}

export function countInCell(tally: Tally, cell: number, place: number): void {
  tally.counts[cell]++;
  tally.last[cell] = place;
}

export function passUndisturbed(timing: Timing, tally: Tally): void {
  const pages = timing.pages;
  const clock = timing.clock;
  const traffic = timing.traffic;
  const first = clock.timed;
  const now = timeAt(timing, first);
  const until = Math.min(clock.limit, traffic.state.quietUntil - timing.nominalTime);
  if (now + UNROLLED.length * timing.nominalTime > until || now < traffic.state.allFreeAt || !clock.mayTally)
    return;
  const end = placeBefore(timing, until);
  if (end === first) return;
  // No other port is granted anything meanwhile, so any time in it orders the CPU among them.
  traffic.cpu.state.lastGrant = now;
  const passed = clock.passed;
  let i = first;
  for (; i + UNROLLED.length <= end; i += UNROLLED.length) {
    const place = passed + i;
    for (const ahead of UNROLLED)
      countInCell(tally, cellOf(tally, pages, timing.entries[i + ahead]), place + ahead);
  }
  for (; i < end; i++) countInCell(tally, cellOf(tally, pages, timing.entries[i]), passed + i);
  traffic.cpu.state.transfers += i - first;
  traffic.cpu.state.words += i - first;
  clock.timed = i;
}

/** Passes the counts on to the boxes and the pages. */
export function settleTally(timing: Timing, tally: Tally): void {
  const pages = timing.pages;
  const traffic = timing.traffic;
  const firstUse = timing.clock.references - timing.clock.passed + 1;
  for (let page = 0; page < pages.readable.length; page++) {
    const start = pages.readable[page];
    for (let isStore = 0; start >= 0 && isStore <= 1; isStore++) {
      for (let line = 0; line < 1 << tally.lineBits; line++) {
        const cell = cellOf(tally, pages, (LOGGED_STORE & -isStore) + (page << pages.shift) + line);
        const count = tally.counts[cell];
        if (count === 0) continue;
        tally.counts[cell] = 0;
        traffic.boxTransfers[traffic.boxOfWidth[(start + line) >> traffic.widthShift]] += count;
        pages.lastUse[page] = Math.max(pages.lastUse[page], firstUse + tally.last[cell]);
        pages.uses[page] += count;
        pages.dirty[page] |= isStore;
      }
    }
  }
}
