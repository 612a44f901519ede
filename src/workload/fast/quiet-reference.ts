// A reference while nothing else is going on: the page is mapped, no other port asks for memory, and no event is
// due. These functions do what TimedCpu.reference and the memory paths do in that case, and refuse any other
// before they have changed anything. They are only ever run as WebAssembly, so they keep to what its compiler
// knows, and every test of a Setting is settled when they are compiled.
import { nextSlot, renewSlot } from '../../memory/activity-list.js';
import { DIRTY, INVALID, UNASSIGNED, VALID } from '../../memory/sector-cache.js';
import { type CacheSetting, type Clock, COUNT, type Setting, TIME } from './setting.js';

/** Ends the generated loop, for the processor to make this reference the long way. The compiler supplies it. */
declare function leave(): never;

export const REFUSED = -1;

/** Returns the physical address. */
export function reference(s: Setting, clock: Clock, address: number, isStore: boolean): number {
  const page = address >> s.pageShift;
  const start = isStore ? s.writable[page] : s.readable[page];
  if (start < 0) leave();
  const at = start + (address & ((1 << s.pageShift) - 1));
  if (s.neverWaits) {
    // The caller sees to it that all of memory is free at the start, and will be again by the end.
    if (clock.now >= clock.easyUntil) leave();
    s.boxTransfers[s.boxOfWidth[at >> s.widthShift]]++;
  } else if (s.cache === null || (isStore && s.cache.storesThrough)) {
    transferWord(s, clock, at);
  } else {
    let slot = s.cache.slotOf[at >> s.cache.sectorShift];
    if (
      clock.now >= clock.easyUntil ||
      slot === UNASSIGNED ||
      s.cache.blocks[blockIn(s.cache, slot, at)] === INVALID
    ) {
      // A value that is kept across a call is kept in memory everywhere, so the clock is handed over and taken back.
      s.times[TIME.now] = clock.now;
      s.times[TIME.references] = clock.references;
      const stall = isStore ? awaitToStore(s, s.cache, at) : awaitBlock(s, s.cache, at);
      clock.now = s.times[TIME.now];
      clock.references = s.times[TIME.references];
      clock.easyUntil = s.times[TIME.easyUntil];
      if (stall < 0) leave();
      clock.now += stall;
      slot = s.cache.slotOf[at >> s.cache.sectorShift];
    }
    // The cache's clock needs only to rise, and is never ahead of the CPU's, so it may take that one's time.
    s.cache.list.lastUse[slot] = clock.references + 1;
    if (isStore) {
      s.cache.blocks[blockIn(s.cache, slot, at)] = DIRTY;
      s.counts[COUNT.allocatedStores]++;
    }
  }
  clock.references++;
  clock.now += s.nominalTime;
  s.lastUse[page] = clock.references;
  if (s.countsUses) s.uses[page]++;
  if (isStore) s.dirty[page] = 1;
  return at;
}

export function blockIn(cache: CacheSetting, slot: number, at: number): number {
  return (
    (slot << (cache.sectorShift - cache.blockShift)) +
    ((at & ((1 << cache.sectorShift) - 1)) >> cache.blockShift)
  );
}

export function isPresent(cache: CacheSetting, slot: number, at: number): boolean {
  return slot !== UNASSIGNED && cache.blocks[blockIn(cache, slot, at)] !== INVALID;
}

/** A reference with no cache, or a store that goes through one. */
export function transferWord(s: Setting, clock: Clock, at: number): void {
  const asked = clock.now + (s.cache === null ? 0 : s.cache.cycle);
  const grant = Math.max(
    asked,
    Math.max(s.boxFree[s.boxOfWidth[at >> s.widthShift]], s.busFree[s.counts[COUNT.nextBus]]),
  );
  if (clock.now >= s.times[TIME.limit]) leave();
  if (grant >= s.times[TIME.quiet]) leave();
  occupy(s, at, asked, grant);
  s.counts[COUNT.wordTransfers]++;
  if (s.cache !== null && !isPresent(s.cache, s.cache.slotOf[at >> s.cache.sectorShift], at))
    s.counts[COUNT.storeMisses]++;
  if (grant > asked) clock.now += countStall(s, grant - asked);
}

export function occupy(s: Setting, at: number, asked: number, grant: number): void {
  const box = s.boxOfWidth[at >> s.widthShift];
  const bus = s.counts[COUNT.nextBus];
  s.boxFree[box] = grant + s.cycle;
  s.boxTransfers[box]++;
  s.busFree[bus] = grant + s.busCycle;
  s.counts[COUNT.nextBus] = (bus + 1) & -Number(bus + 1 < s.buses);
  s.times[TIME.lastGrant] = grant;
  if (grant > asked) {
    s.counts[COUNT.conflicts]++;
    s.times[TIME.waited] += grant - asked;
  }
}

export function countStall(s: Setting, stall: number): number {
  s.times[TIME.stalled] += stall;
  if (stall > s.times[TIME.longestStall]) s.times[TIME.longestStall] = stall;
  return stall;
}

export function awaitToStore(s: Setting, cache: CacheSetting, at: number): number {
  const loadsBefore = s.counts[COUNT.loads];
  const stall = awaitBlock(s, cache, at);
  s.counts[COUNT.storeLoads] += s.counts[COUNT.loads] - loadsBefore;
  return stall;
}

/** Waits for a word whose block is absent, or may still be on its way. Returns the stall. */
export function awaitBlock(s: Setting, cache: CacheSetting, at: number): number {
  const now = s.times[TIME.now];
  if (now >= s.times[TIME.limit]) return REFUSED;
  const lookedUp = now + cache.cycle;
  if (!isPresent(cache, cache.slotOf[at >> cache.sectorShift], at)) {
    if (!cache.mayLoad || !planLoad(s, cache, at, lookedUp) || !markLoaded(s, cache, at)) return REFUSED;
    for (let i = 0; i < cache.transfers; i++) {
      occupy(s, addressOfTransfer(cache, at, i), i === 0 ? lookedUp : cache.trial[i - 1], cache.trial[i]);
      cache.grants[i] = cache.trial[i];
    }
    s.counts[COUNT.wanted] = at;
  }
  const wanted = s.counts[COUNT.wanted];
  let ready = lookedUp;
  if (at >> cache.blockShift === wanted >> cache.blockShift) {
    const transfer = ((at >> cache.widthShift) - (wanted >> cache.widthShift)) & (cache.transfers - 1);
    ready = Math.max(ready, cache.grants[transfer] + s.access);
  }
  // The next reference looks up no sooner than two cycles after this one is ready.
  const settled = wanted < 0 || cache.grants[cache.transfers - 1] + s.access <= ready + 2 * cache.cycle;
  s.times[TIME.easyUntil] = settled ? s.times[TIME.limit] : 0;
  return countStall(s, ready - lookedUp);
}

export function addressOfTransfer(cache: CacheSetting, wanted: number, place: number): number {
  const inBlock = (1 << cache.blockShift) - 1;
  return (wanted & ~inBlock) | ((wanted + (place << cache.widthShift)) & inBlock);
}

/**
 * Works out when the block's transfers would be granted. False unless that is before the CPU goes on, since only
 * until then is it sure that no other port will ask, and unless the whole block is in before anything else happens.
 */
export function planLoad(s: Setting, cache: CacheSetting, at: number, asked: number): boolean {
  const nextBus = s.counts[COUNT.nextBus];
  let grant = asked;
  for (let i = 0; i < cache.transfers; i++) {
    const busFree = i < s.buses ? s.busFree[(nextBus + i) % s.buses] : cache.trial[i - s.buses] + s.busCycle;
    grant = Math.max(
      grant,
      Math.max(busFree, s.boxFree[s.boxOfWidth[addressOfTransfer(cache, at, i) >> s.widthShift]]),
    );
    cache.trial[i] = grant;
  }
  return grant < cache.trial[0] + s.access + cache.cycle && grant + s.access < s.times[TIME.quiet];
}

/** Assigns the sector if it needs it, and sets the block's valid bit. False if that would need a write-back. */
export function markLoaded(s: Setting, cache: CacheSetting, at: number): boolean {
  const sector = at >> cache.sectorShift;
  if (cache.slotOf[sector] === UNASSIGNED) {
    const set = sector % cache.sets;
    const slot = nextSlot(cache.list, set);
    const first = blockIn(cache, slot, 0);
    const end = first + (1 << (cache.sectorShift - cache.blockShift));
    for (let i = first; !cache.storesThrough && i < end; i++) if (cache.blocks[i] === DIRTY) return false;
    for (let i = first; i < end; i++) cache.blocks[i] = INVALID;
    if (cache.sectorIn[slot] !== UNASSIGNED) cache.slotOf[cache.sectorIn[slot]] = UNASSIGNED;
    renewSlot(cache.list, set, s.times[TIME.references] + 1);
    cache.sectorIn[slot] = sector;
    cache.slotOf[sector] = slot;
    s.counts[COUNT.sectorMisses]++;
  }
  cache.blocks[blockIn(cache, cache.slotOf[sector], at)] = VALID;
  s.counts[COUNT.loads]++;
  return true;
}
