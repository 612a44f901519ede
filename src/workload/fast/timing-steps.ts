// What TimedCpu.reference does, for a whole log of references at a time. The functions of the `-steps` files are only
// ever run as WebAssembly, so they keep to what its compiler knows.
import { LOGGED_STORE } from '../../cpu/fast/reference-log.js';
import { REFUSED, transferWord } from '../../memory/fast/arbiter-steps.js';
import { awaitWord, blockIn, hasArrived } from '../../memory/fast/cache-steps.js';
import type { CacheTwin } from '../../memory/fast/cache-twin.js';
import { DIRTY } from '../../memory/sector-cache.js';
import { countIfStoreMisses, notePageUse, physicalOf, storeBit, timeAt } from './entry-steps.js';
import { forgetHits, learnHit, passEasy } from './easy-steps.js';
import { passUndisturbed } from './tally-steps.js';
import type { Timing } from './timing.js';

/** Times references until the log ends, the limit comes, or one is refused. The clock then stands at the next. */
export function timeLog(timing: Timing): void {
  const clock = timing.clock;
  for (clock.timed = 0; ; clock.timed++) {
    if (timing.tally !== null) passUndisturbed(timing, timing.tally);
    else passEasy(timing);
    if (clock.timed === clock.logged || !timeOne(timing)) break;
  }
  clock.now = timeAt(timing, clock.timed);
  clock.references += clock.timed;
  clock.passed += clock.timed;
}

/** A reference of any kind. False if it is not made. */
export function timeOne(timing: Timing): boolean {
  const clock = timing.clock;
  const cache = timing.cache;
  const entry = timing.entries[clock.timed];
  const now = timeAt(timing, clock.timed);
  if (now >= clock.limit) return false;
  const at = physicalOf(timing, entry);
  const isStore = storeBit(entry);
  const use = clock.references + (clock.timed + 1);
  const asked = cache === null ? now : now + cache.cycle;
  const ready =
    cache === null || (cache.storesThrough && isStore !== 0)
      ? passWord(timing, at, asked)
      : passThroughCache(timing, cache, entry, at, asked, use);
  if (ready === REFUSED) return false;
  notePageUse(timing, entry, use, isStore);
  clock.now += ready - asked;
  clock.stalled += ready - asked;
  clock.longestStall = Math.max(clock.longestStall, ready - asked);
  return true;
}

/** Returns when the word was granted, or REFUSED. */
export function passWord(timing: Timing, at: number, asked: number): number {
  const grant = transferWord(timing.traffic, at, asked);
  if (timing.cache !== null && grant !== REFUSED) {
    timing.cache.state.stores++;
    countIfStoreMisses(timing.cache, at);
  }
  return grant;
}

/** Returns when the word is in the cache, or REFUSED. */
export function passThroughCache(
  timing: Timing,
  cache: CacheTwin,
  entry: number,
  at: number,
  asked: number,
  use: number,
): number {
  const hits = timing.knownHits;
  const sectorMisses = cache.state.sectorMisses;
  const ready = awaitWord(cache, timing.traffic, at, storeBit(entry), asked, use);
  if (ready !== REFUSED) {
    const slot = cache.slotOf[at >> cache.sectorShift];
    cache.list.lastUse[slot] = use;
    if (!cache.storesThrough && entry & LOGGED_STORE) {
      cache.blocks[blockIn(cache, slot, at)] = DIRTY;
      cache.state.stores++;
    }
    if (hits !== null && cache.state.sectorMisses !== sectorMisses) forgetHits(cache, hits, slot);
    if (hits !== null && hasArrived(cache, timing.traffic, at, ready)) learnHit(cache, hits, entry, at, slot);
  }
  return ready;
}
