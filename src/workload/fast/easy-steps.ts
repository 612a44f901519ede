// The references that need no arbitration: hits that are known to be hits, and single words that meet no other port.
import { LOGGED_STORE } from '../../cpu/fast/reference-log.js';
import { ADDRESS_MASK } from '../../cpu/word.js';
import { boxOf, earliestGrant, occupy } from '../../memory/fast/arbiter-steps.js';
import type { CacheTwin } from '../../memory/fast/cache-twin.js';
import { NO_REQUEST } from '../../memory/port.js';
import {
  countIfStoreMisses,
  notePageUse,
  physicalOf,
  placeBefore,
  storeBit,
  timeAt,
  timeOf,
  UNROLLED,
} from './entry-steps.js';
import type { KnownHits, Timing } from './timing.js';

export const UNKNOWN = -1;

export function keyOf(hits: KnownHits, entry: number): number {
  return (entry & (LOGGED_STORE | ADDRESS_MASK)) >> hits.shift;
}

/** The reference has just been made, and would now hit. */
export function learnHit(cache: CacheTwin, hits: KnownHits, entry: number, at: number, slot: number): void {
  // A page that starts in the middle of a block has keys that lie in two.
  if (((at ^ entry) & ((1 << hits.shift) - 1)) !== 0) return;
  const key = (entry & ADDRESS_MASK) >> hits.shift;
  hits.keyIn[((slot << cache.sectorShift) + (at & ((1 << cache.sectorShift) - 1))) >> hits.shift] = key;
  hits.slotOfKey[key] = slot;
  if (!cache.storesThrough) hits.slotOfKey[keyOf(hits, entry)] = slot;
}

/** The slot has been given to another sector. */
export function forgetHits(cache: CacheTwin, hits: KnownHits, slot: number): void {
  const end = (slot + 1) << (cache.sectorShift - hits.shift);
  for (let part = slot << (cache.sectorShift - hits.shift); part < end; part++) {
    const key = hits.keyIn[part];
    hits.slotOfKey[key] = UNKNOWN;
    if (!cache.storesThrough) hits.slotOfKey[key + (LOGGED_STORE >> hits.shift)] = UNKNOWN;
  }
}

/** Goes on up to a reference of another kind. It calls nothing, so that its variables can stay in registers. */
export function passEasy(timing: Timing): void {
  const clock = timing.clock;
  const cache = timing.cache;
  const hits = timing.knownHits;
  const traffic = timing.traffic;
  const port = traffic.cpu.state;
  const end = placeBefore(timing, clock.limit);
  const last = end - UNROLLED.length;
  // Stalls move the log's start on. Once they come to this, the last of these references would reach the limit.
  const mostStalled = clock.limit - timeAt(timing, end - 1);
  const isFree = port.requestTime === NO_REQUEST && port.lastGrant <= timeAt(timing, clock.timed);
  const quietUntil = isFree ? traffic.state.quietUntil : 0;
  // V8 would make the constant anew at each use.
  const one = clock.one;
  const first = cache === null ? clock.now : clock.now + cache.cycle;
  let start = first;
  let i = clock.timed;
  let use = clock.references + i;
  let bus = traffic.state.nextBus;
  let counted = 0;
  for (; i <= last;) {
    if (cache !== null && hits !== null) {
      stopped: {
        for (const ahead of UNROLLED) {
          const entry = timing.entries[i + ahead];
          const slot = hits.slotOfKey[keyOf(hits, entry)];
          if (slot < 0) {
            i += ahead;
            break stopped;
          }
          use += one;
          cache.list.lastUse[slot] = use;
          notePageUse(timing, entry, use, 0);
          if (!cache.storesThrough) counted += storeBit(entry);
        }
        i += UNROLLED.length;
        continue;
      }
    }
    const entry = timing.entries[i];
    if (cache !== null && (!cache.storesThrough || (entry & LOGGED_STORE) === 0)) break;
    const at = physicalOf(timing, entry);
    const box = boxOf(traffic, at);
    const asked = timeOf(timing, start, i, entry);
    const grant = earliestGrant(traffic, box, bus, asked);
    if (grant >= quietUntil) break;
    bus = occupy(traffic, box, bus, grant);
    port.lastGrant = grant;
    if (cache !== null && hits !== null && hits.slotOfKey[(entry & ADDRESS_MASK) >> hits.shift] < 0)
      countIfStoreMisses(cache, at);
    use += one;
    notePageUse(timing, entry, use, cache === null ? storeBit(entry) : 1);
    counted++;
    i++;
    if (grant > asked) {
      port.conflicts++;
      clock.longestStall = Math.max(clock.longestStall, grant - asked);
      start += grant - asked;
      if (start - first >= mostStalled) break;
    }
  }
  clock.timed = i;
  traffic.state.nextBus = bus;
  countEasy(timing, counted, start - first);
}

/** @param counted under a cache, the stores; else all the references */
export function countEasy(timing: Timing, counted: number, stalled: number): void {
  const port = timing.traffic.cpu.state;
  if (timing.cache !== null) timing.cache.state.stores += counted;
  if (timing.cache === null || timing.cache.storesThrough) {
    port.transfers += counted;
    port.words += counted;
    port.waitTime += stalled;
    timing.clock.stalled += stalled;
    timing.clock.now += stalled;
  }
}
