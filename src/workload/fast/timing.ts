// What the generated code that times references knows of the machine. All but the contents of tables and records is
// compiled in.
import type { Arena } from '../../core/arena.js';
import { recordsOf } from '../../core/wasm/record.js';
import { ADDRESS_SPACE } from '../../cpu/word.js';
import { CachedPath } from '../../memory/cached-path.js';
import { type CacheTwin, cacheTwin } from '../../memory/fast/cache-twin.js';
import type { Traffic } from '../../memory/fast/traffic.js';
import type { TimedCpu } from '../timed-cpu.js';
import type { Tables } from './page-tables.js';

/**
 * `timed` of the log's references are done with. `now` and `references` are the CPU's as the log begins, and `now` takes
 * in each stall. No reference starts at or after `limit`. `passed` counts the references of earlier logs. `one` is 1.
 */
const newClock = recordsOf(
  ['timed', 'logged', 'passed', 'mayTally'],
  ['now', 'references', 'limit', 'stalled', 'longestStall', 'one'],
);

export interface Pages extends Tables {
  readonly shift: number;
  /** Whether any policy reads how often a page has been used. */
  readonly countsUses: boolean;
}

/** Which of a job's addresses are known to hit. A key is an address and its store bit, less the low `shift` bits. */
export interface KnownHits {
  readonly shift: number;
  /** The cache's slot, or -1. */
  readonly slotOfKey: Int32Array;
  /** For each part of each slot, the key that last led there. */
  readonly keyIn: Int32Array;
}

/** Counts references by cell: an address and its store bit, less the bits that decide neither its page nor its box. */
export interface Tally {
  /** How many of the low bits it keeps. */
  readonly lineBits: number;
  readonly counts: Int32Array;
  /** The place of the cell's last reference, among all since the tally was settled. */
  readonly last: Int32Array;
  /** The words in one group of interleaved boxes. */
  readonly groupWords: number;
}

export interface Timing {
  /** See cpu/fast/reference-log.ts. */
  readonly entries: Int32Array;
  /** The running job's. */
  readonly pages: Pages;
  readonly clock: ReturnType<typeof newClock>;
  readonly traffic: Traffic;
  readonly cache: CacheTwin | null;
  readonly knownHits: KnownHits | null;
  readonly tally: Tally | null;
  readonly cpuCycle: number;
  readonly nominalTime: number;
}

export function timingOf(cpu: TimedCpu, traffic: Traffic, entries: Int32Array, pages: Pages): Timing {
  const { arena } = cpu.memory;
  const cached = cpu.path instanceof CachedPath ? cpu.path : null;
  return {
    entries,
    pages,
    clock: Object.assign(newClock(arena), { one: 1 }),
    traffic,
    cache: cached && cacheTwin(cached, arena),
    knownHits: cached && knownHitsOf(cached, pages, arena),
    tally: cached ? null : tallyOf(cpu, pages),
    cpuCycle: cpu.cycle,
    nominalTime: cpu.path.nominalTime,
  };
}

function knownHitsOf({ blockShift, config }: CachedPath, pages: Pages, arena: Arena): KnownHits {
  const shift = Math.min(blockShift, pages.shift);
  return {
    shift,
    slotOfKey: arena.table(Int32Array, (2 * ADDRESS_SPACE) >> shift),
    keyIn: arena.table(Int32Array, config.words >> shift),
  };
}

/** A tally needs a CPU so slow that its last reference has always let go of its box and bus, as on the 940. */
function tallyOf({ path, memory }: TimedCpu, pages: Pages): Tally | null {
  const { cycle, busCycle, interleave, busWidth } = memory.config;
  if (path.nominalTime < Math.max(cycle, busCycle) || !Number.isInteger(Math.log2(interleave))) return null;
  const lineBits = Math.min(Math.log2(interleave * busWidth), pages.shift);
  const cells = (2 * ADDRESS_SPACE) >> (pages.shift - lineBits);
  return {
    lineBits,
    counts: memory.arena.table(Int32Array, cells),
    last: memory.arena.table(Int32Array, cells),
    groupWords: memory.boxes.widthsInGroup * busWidth,
  };
}
