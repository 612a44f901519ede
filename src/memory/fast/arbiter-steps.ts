// What MemorySystem and CpuPort do between two events, for generated code. These functions are only ever run as
// WebAssembly, so they keep to what its compiler knows.
//
// A wait that would reach `until` is given up, and the CPU's request is withdrawn. Whatever was granted meanwhile would
// have been granted first in any case, so the plain path can make the same reference from its start.
import { isUsedUp } from '../../core/drawn-ahead.js';
import { NO_REQUEST } from '../port.js';
import type { Traffic } from './traffic.js';
import type { Twin } from './twin.js';

export const REFUSED = -1;

// What `grantUntil` may wait for, besides one transfer of the CPU's burst.
export const TIME_ALONE = -1;
export const WHOLE_REQUEST = 2 ** 30;

export function boxOf(traffic: Traffic, address: number): number {
  return traffic.boxOfWidth[address >> traffic.widthShift];
}

export function earliestGrant(traffic: Traffic, box: number, bus: number, time: number): number {
  return Math.max(time, Math.max(traffic.boxFree[box], traffic.busFree[bus]));
}

export function earliestGrantOf(traffic: Traffic, twin: Twin): number {
  const box = boxOf(traffic, twin.state.address);
  return earliestGrant(traffic, box, traffic.state.nextBus, twin.state.requestTime);
}

/** Returns the bus that comes free next. */
export function occupy(traffic: Traffic, box: number, bus: number, time: number): number {
  traffic.boxFree[box] = time + traffic.cycle;
  traffic.boxTransfers[box]++;
  traffic.busFree[bus] = time + traffic.busCycle;
  const isPowerOfTwo = (traffic.buses & (traffic.buses - 1)) === 0;
  return (bus + 1) & (isPowerOfTwo ? traffic.buses - 1 : -Number(bus + 1 < traffic.buses));
}

export function serve(traffic: Traffic, twin: Twin, time: number): void {
  const port = twin.state;
  traffic.state.nextBus = occupy(traffic, boxOf(traffic, port.address), traffic.state.nextBus, time);
  port.lastGrant = time;
  port.transfers++;
  port.words += port.width;
  if (time > port.requestTime) {
    port.conflicts++;
    port.waitTime += time - port.requestTime;
  }
  twin.granted(twin, time);
}

/**
 * Makes the grants, in order, until the CPU has the transfer of its burst at `awaited`. False if first it comes to one
 * at `limit` or later, or to one that cannot be made here.
 */
export function grantUntil(traffic: Traffic, limit: number, awaited: number): boolean {
  const cpu = traffic.cpu;
  const end = Math.min(limit, traffic.state.until);
  for (; awaited === TIME_ALONE || (cpu.state.requestTime !== NO_REQUEST && cpu.burst.served <= awaited);) {
    const own = earliestGrantOf(traffic, cpu);
    if (own >= traffic.state.quietUntil) {
      if (Math.min(own, traffic.state.quietUntil) >= end) return false;
      const outcome = arbitrate(traffic, own, end);
      if (outcome === REFUSED) return false;
      if (outcome === 0) continue;
    }
    if (own >= end) return false;
    serve(traffic, cpu, own);
  }
  return true;
}

/** Returns 1 if the CPU, which could be granted at `own`, comes first. If another port does, it is served. */
export function arbitrate(traffic: Traffic, own: number, end: number): number {
  let winner = 0;
  let grant = Infinity;
  let lastGrant = Infinity;
  for (const rival of traffic.rivals) {
    const port = rival.twin.state;
    const earliest = rival.twin === traffic.cpu ? own : earliestGrantOf(traffic, rival.twin);
    if (earliest < grant || (traffic.takesTurns && earliest === grant && port.lastGrant < lastGrant)) {
      winner = rival.rank;
      grant = earliest;
      lastGrant = port.lastGrant;
    }
  }
  if (grant >= end) return REFUSED;
  let quietUntil = traffic.state.until;
  for (const rival of traffic.rivals) {
    if (rival.twin === traffic.cpu) {
      if (winner === rival.rank) return 1;
    } else {
      if (winner === rival.rank) {
        if (rival.twin.drawn !== null && isUsedUp(rival.twin.drawn)) return REFUSED;
        serve(traffic, rival.twin, grant);
      }
      quietUntil = Math.min(quietUntil, rival.twin.state.requestTime);
    }
  }
  traffic.state.quietUntil = quietUntil;
  traffic.state.allFreeAt = grant + Math.max(traffic.cycle, traffic.busCycle);
  return 0;
}

/** Asks for a transfer, and waits until the CPU has the one at `awaited`. Any earlier request must have been served. */
export function requestAndWait(
  traffic: Traffic,
  address: number,
  width: number,
  time: number,
  awaited: number,
): boolean {
  const port = traffic.cpu.state;
  port.address = address;
  port.width = width;
  port.requestTime = Math.max(time, port.lastGrant);
  if (grantUntil(traffic, Infinity, awaited)) return true;
  port.requestTime = NO_REQUEST;
  return false;
}

export function finishBurst(traffic: Traffic): boolean {
  return traffic.cpu.state.requestTime === NO_REQUEST || grantUntil(traffic, Infinity, WHOLE_REQUEST);
}

/** Transfers one word, and returns when it was granted, or REFUSED. */
export function transferWord(traffic: Traffic, address: number, time: number): number {
  const port = traffic.cpu.state;
  return finishBurst(traffic) && requestAndWait(traffic, address, 1, time, WHOLE_REQUEST)
    ? port.lastGrant
    : REFUSED;
}
