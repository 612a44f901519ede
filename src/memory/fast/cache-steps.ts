// What CachedPath and SectorCache do on a miss, for generated code. These functions are only ever run as WebAssembly,
// so they keep to what its compiler knows. A miss changes the cache only once its wait is over, so one that is refused
// can be made again from its start.
import { isUsedUp, takeDrawn } from '../../core/drawn-ahead.js';
import { nextSlot, renewSlot } from '../activity-list.js';
import { DIRTY, INVALID, UNASSIGNED, VALID } from '../sector-cache.js';
import { finishBurst, grantUntil, REFUSED, requestAndWait, TIME_ALONE } from './arbiter-steps.js';
import type { CacheTwin } from './cache-twin.js';
import type { Traffic } from './traffic.js';

/** The place in `blocks` of an address's block, were its sector in this slot. */
export function blockIn(cache: CacheTwin, slot: number, at: number): number {
  const blocksShift = cache.sectorShift - cache.blockShift;
  return (slot << blocksShift) + ((at >> cache.blockShift) & ((1 << blocksShift) - 1));
}

export function isPresent(cache: CacheTwin, slot: number, at: number): boolean {
  return slot !== UNASSIGNED && cache.blocks[blockIn(cache, slot, at)] !== INVALID;
}

/**
 * Waits for a word whose block is absent, or may still be on its way. Returns when it is there, or REFUSED.
 * @param use the time of this use on the cache's clock
 */
export function awaitWord(
  cache: CacheTwin,
  traffic: Traffic,
  at: number,
  isStore: number,
  lookedUp: number,
  use: number,
): number {
  const state = cache.state;
  const cpu = traffic.cpu;
  let ready = lookedUp;
  if (!isPresent(cache, cache.slotOf[at >> cache.sectorShift], at)) {
    if (!loadBlock(cache, traffic, at, lookedUp, use)) return REFUSED;
    state.storeMisses += isStore;
    state.fetchMisses += 1 - isStore;
  }
  if (at >> cache.blockShift === state.loadingBlock) {
    const place =
      state.wantedPlace + (((at - state.wantedAddress) & ((1 << cache.blockShift) - 1)) >> cache.widthShift);
    if (cpu.burst.served <= place && !grantUntil(traffic, Infinity, place)) return REFUSED;
    if (cpu.grants[place] >= traffic.state.until) return REFUSED;
    ready = Math.max(ready, cpu.grants[place] + traffic.access);
    // The CPU goes on a cycle later.
    if (cpu.burst.served < cpu.burst.queued) grantUntil(traffic, ready + cache.cycle, TIME_ALONE);
  }
  return ready;
}

/** Whether all of an address's block is sure to be in for the references after one whose word was there at `ready`. */
export function hasArrived(cache: CacheTwin, traffic: Traffic, at: number, ready: number): boolean {
  const cpu = traffic.cpu;
  // The next is looked up two cycles later at the soonest.
  return (
    at >> cache.blockShift !== cache.state.loadingBlock ||
    (cpu.burst.served === cpu.burst.queued &&
      cpu.grants[cpu.burst.queued - 1] + traffic.access <= ready + 2 * cache.cycle)
  );
}

/** Waits for the grant of the wanted word, and marks its block as present. False if that cannot be done here. */
export function loadBlock(
  cache: CacheTwin,
  traffic: Traffic,
  at: number,
  asked: number,
  use: number,
): boolean {
  const cpu = traffic.cpu;
  if (!finishBurst(traffic)) return false;
  const sector = at >> cache.sectorShift;
  const set = sector % cache.sets;
  const isAssigned = cache.slotOf[sector] !== UNASSIGNED;
  const slot = isAssigned ? cache.slotOf[sector] : victimIn(cache, set);
  if (slot === REFUSED) return false;

  cpu.burst.queued = 0;
  cpu.burst.served = 0;
  if (!cache.storesThrough && !isAssigned) queueWriteBacks(cache, traffic, slot);
  const place = cpu.burst.queued;
  const wanted = at & -(1 << cache.widthShift);
  queueBlock(cache, traffic, wanted);
  if (
    (!cache.storesThrough && place > 0 && !isSureToEnd(traffic, asked, place + 1)) ||
    !requestAndWait(traffic, cpu.addresses[0], 1 << cache.widthShift, asked, place)
  ) {
    cpu.burst.queued = 0;
    return false;
  }

  if (!isAssigned) reassign(cache, set, slot, sector, use);
  cache.blocks[blockIn(cache, slot, at)] = VALID;
  cache.state.writeBacks += place >> (cache.blockShift - cache.widthShift);
  cache.state.loadingBlock = at >> cache.blockShift;
  cache.state.wantedAddress = wanted;
  cache.state.wantedPlace = place;
  return true;
}

/**
 * Once a write-back has been granted, the miss can no longer be given up. While the CPU waits, no grant comes later
 * than a box and a bus are free again after the one before.
 */
export function isSureToEnd(traffic: Traffic, asked: number, transfers: number): boolean {
  const longest = (traffic.state.mostGrants + transfers + 1) * Math.max(traffic.cycle, traffic.busCycle);
  return Math.max(asked, traffic.cpu.state.lastGrant) + longest < traffic.state.until;
}

export function drawsVictim(cache: CacheTwin, set: number): boolean {
  return cache.list.assignedInSet[set] === cache.list.ways;
}

/** The slot that a new sector would take, or REFUSED. */
export function victimIn(cache: CacheTwin, set: number): number {
  if (cache.victims !== null && drawsVictim(cache, set)) {
    if (isUsedUp(cache.victims)) return REFUSED;
    return Math.imul(set, cache.list.ways) + (cache.victims.numbers[cache.victims.taken[0]] | 0);
  }
  return nextSlot(cache.list, set);
}

export function queueWriteBacks(cache: CacheTwin, traffic: Traffic, slot: number): void {
  for (let line = 0; line < 1 << cache.sectorShift; line += 1 << cache.blockShift) {
    if (cache.blocks[blockIn(cache, slot, line)] === DIRTY)
      queueBlock(cache, traffic, (cache.sectorIn[slot] << cache.sectorShift) + line);
  }
}

/** Queues a block's transfers, going round from `first`. */
export function queueBlock(cache: CacheTwin, traffic: Traffic, first: number): void {
  const inBlock = (1 << cache.blockShift) - 1;
  let queued = traffic.cpu.burst.queued;
  for (let ahead = 0; ahead <= inBlock; ahead += 1 << cache.widthShift) {
    traffic.cpu.addresses[queued] = (first & ~inBlock) | ((first + ahead) & inBlock);
    queued++;
  }
  traffic.cpu.burst.queued = queued;
}

export function reassign(cache: CacheTwin, set: number, slot: number, sector: number, use: number): void {
  if (cache.victims !== null && drawsVictim(cache, set)) takeDrawn(cache.victims);
  else renewSlot(cache.list, set, use);
  const first = blockIn(cache, slot, 0);
  const end = blockIn(cache, slot + 1, 0);
  for (let i = first; i < end; i++) cache.blocks[i] = INVALID;
  if (cache.sectorIn[slot] !== UNASSIGNED) cache.slotOf[cache.sectorIn[slot]] = UNASSIGNED;
  cache.sectorIn[slot] = sector;
  cache.slotOf[sector] = slot;
  cache.state.sectorMisses++;
}
