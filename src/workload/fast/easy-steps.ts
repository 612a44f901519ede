// The references that need no arbitration: hits that are known to be hits, and single words that meet no other port.
import { LOGGED_STORE } from '../../cpu/fast/reference-log.js';
import { ADDRESS_MASK } from '../../cpu/word.js';
import { countWait, earliestGrant, occupy } from '../../memory/fast/arbiter-steps.js';
import type { CacheTwin } from '../../memory/fast/cache-twin.js';
import { NO_REQUEST } from '../../memory/port.js';
import {
  countStall,
  noteStoreThrough,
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
  // Stalls move the log's start on. Once that is this late, the last of these references would reach the limit.
  const latest = clock.now + (clock.limit - timeAt(timing, end - 1));
  const quietUntil = port.requestTime === NO_REQUEST ? traffic.state.quietUntil : 0;
  // V8 would make the constant anew at each use.
  const one = clock.one;
  let i = clock.timed;
  let use = clock.references + i;
  let words = 0;
  let storeHits = 0;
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
          if (!cache.storesThrough) storeHits += storeBit(entry);
        }
        i += UNROLLED.length;
        continue;
      }
    }
    const entry = timing.entries[i];
    if (cache !== null && (!cache.storesThrough || (entry & LOGGED_STORE) === 0)) break;
    const at = physicalOf(timing, entry);
    const asked = timeOf(timing, cache === null ? clock.now : clock.now + cache.cycle, i, entry);
    const grant = earliestGrant(traffic, at, asked);
    if (grant >= quietUntil || asked < port.lastGrant) break;
    occupy(traffic, traffic.cpu, at, grant);
    if (grant > asked) {
      countWait(traffic.cpu, grant - asked);
      clock.now += countStall(timing, grant - asked);
    }
    if (cache !== null) noteStoreThrough(cache, at);
    use += one;
    notePageUse(timing, entry, use, cache === null ? storeBit(entry) : 1);
    words++;
    i++;
    if (clock.now >= latest) break;
  }
  clock.timed = i;
  port.transfers += words;
  port.words += words;
  if (cache !== null) cache.state.stores += storeHits;
}
