// The timed machine's references, for generated code. It does what TimedCpu.reference and the memory paths do, in
// the cases where nothing else is going on: the page is mapped, the cache hits, no other port asks for memory and
// no event is due.
import type { MemoryCode } from '../../cpu/fast/memory-code.js';
import { CachedPath } from '../../memory/cached-path.js';
import { DIRTY, INVALID } from '../../memory/sector-cache.js';
import type { TimedCpu } from '../timed-cpu.js';
import type { Tables } from './page-tables.js';

/** The generated code's variables that are times, or as large. */
export const TIMES = {
  now: 0,
  /** The CPU's count of references. */
  clock: 1,
  /** No reference starts at or after `limit`, and no transfer is granted at or after `quiet`. */
  limit: 2,
  quiet: 3,
  lastGrant: 4,
  waited: 5,
  longestWait: 6,
} as const;

/** Those that are small: the next bus, and what has been counted in this stretch. */
export const COUNTS = { bus: 0, transfers: 1, conflicts: 2, stores: 3, storeMisses: 4 } as const;

/** The part of a reference that depends on the memory path. `check` may refuse; `commit` comes after the counting. */
type PathCode = (isStore: boolean) => { check: string; commit: string };

/** A literal with a point is a double. */
const double = (value: number): string => `${value}.0`;

export function timedCode(
  cpu: TimedCpu,
  pages: Tables,
  pageShift: number,
  times: Float64Array,
  counts: Int32Array,
): MemoryCode {
  const { path, memory } = cpu;
  const { boxTransfers, boxOfWidth, boxFree, busFree } = memory.boxes;
  const cache = path instanceof CachedPath ? path.cache : null;
  const pathCode =
    path instanceof CachedPath
      ? cachedCode(cpu, path)
      : neverWaits(cpu)
        ? unhinderedCode(cpu)
        : transferCode(cpu, 0);
  return {
    tables: {
      ...{ words: memory.words, ...pages, boxTransfers, boxOfWidth, boxFree, busFree },
      ...(cache && { slotOf: cache.slotOf, blocks: cache.blocks, sectorUse: cache.lastUse }),
    },
    variables: [
      { table: times, places: TIMES },
      { table: counts, places: COUNTS },
    ],
    reference(address, isStore) {
      const { check, commit } = pathCode(isStore);
      return `{
        const page = ${address} >> ${pageShift};
        at = ${isStore ? 'writable' : 'readable'}[page];
        if (at < 0) break run;
        if (now >= limit) break run;
        at += ${address} & ${2 ** pageShift - 1};
        ${check}
        clock++; lastUse[page] = clock; uses[page]++; ${isStore ? 'dirty[page] = 1;' : ''}
        ${commit}
        now += ${double(path.nominalTime)};
      }`;
    },
    testTarget: () => '',
    spend: (cycles) => (cycles === '0' ? '' : `now += (${cycles}) * ${double(cpu.cycle)};`),
  };
}

/** Whether the CPU is so slow that its last reference has always let go of its box and bus, as on the 940. */
export function neverWaits({ path, memory: { config } }: TimedCpu): boolean {
  return !path.hasCache && path.nominalTime >= Math.max(config.cycle, config.busCycle);
}

/** The caller sees to it that all of memory is free at the start, and will be again by the end. */
function unhinderedCode({ memory }: TimedCpu): PathCode {
  return () => ({
    check: `const box = boxOfWidth[at >> ${memory.boxes.widthShift}];`,
    commit: 'boxTransfers[box]++;',
  });
}

/** A one-word transfer that is asked for `delay` after the reference starts, and may wait for the CPU's own last. */
function transferCode({ memory: { boxes, config } }: TimedCpu, delay: number): PathCode {
  return () => ({
    check: `
      const box = boxOfWidth[at >> ${boxes.widthShift}], asked = now + ${double(delay)};
      const grant = Math.max(asked, Math.max(boxFree[box], busFree[bus]));
      if (grant >= quiet) break run;`,
    commit: `
      boxFree[box] = grant + ${double(config.cycle)}; boxTransfers[box]++; transfers++; lastGrant = grant;
      busFree[bus] = grant + ${double(config.busCycle)}; bus++; if (bus === ${config.buses}) bus = 0;
      if (grant > asked) {
        const wait = grant - asked;
        now += wait; waited += wait; conflicts++; longestWait = Math.max(longestWait, wait);
      }`,
  });
}

function cachedCode(cpu: TimedCpu, { cache, config, sectorShift, blockShift }: CachedPath): PathCode {
  const findSlot = `const slot = slotOf[at >> ${sectorShift}];`;
  const block = `blocks[(slot << ${sectorShift - blockShift}) + ((at >> ${blockShift}) & ${cache.config.blocksInSector - 1})]`;
  // The cache's clock needs only to rise, and is never ahead of the CPU's, so it may take that one's time.
  const hit = {
    check: `${findSlot} if (slot < 0) break run; if (${block} === ${INVALID}) break run;`,
    commit: 'sectorUse[slot] = clock;',
  };
  return (isStore) => {
    if (!isStore) return hit;
    if (config.stores === 'allocate')
      return { ...hit, commit: `${hit.commit} ${block} = ${DIRTY}; stores++;` };
    const { check, commit } = transferCode(cpu, config.cycle)(true);
    return {
      check,
      commit: `${commit} ${findSlot} stores++; storeMisses += slot < 0 || ${block} === ${INVALID};`,
    };
  };
}
