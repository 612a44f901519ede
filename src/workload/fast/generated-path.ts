// The fast path of the timed machine. It decides when generated code may run and how far, hands it the clock, and
// passes what it counted on to the parts that would have counted it.
import { Arena } from '../../core/arena.js';
import type { CodeProfile } from '../../cpu/fast/code-profile.js';
import { Engine, ENGINE_BYTES, type Thresholds } from '../../cpu/fast/engine.js';
import type { Processor } from '../../cpu/processor.js';
import { NO_ACCESS } from '../../cpu/relabeling.js';
import { ADDRESS_SPACE } from '../../cpu/word.js';
import { CachedPath } from '../../memory/cached-path.js';
import type { SectorCache } from '../../memory/sector-cache.js';
import type { AddressSpace, PageContents } from '../address-space.js';
import type { Program } from '../program.js';
import type { FastPath, TimedCpu } from '../timed-cpu.js';
import { BYTES_PER_PAGE, PageTables } from './page-tables.js';
import { COUNTS, neverWaits, timedCode, TIMES } from './timed-code.js';

const THRESHOLDS: Thresholds = { interpretAfter: 50_000, translateAfter: 10_000_000 };

/** With less room than this many references, getting in and out costs more than it saves. */
const LEAST_ROOM = 4;
/** Keeps the counts of one stretch within 32 bits. */
const LONGEST_STRETCH = 2 ** 24;

/** An arena with room for a machine's tables, whatever their shape. */
export function arenaFor(memoryWords: number, cacheWords: number): Arena {
  // A map's pages can be any of 15 powers of two, and each size has its own engine.
  const engines = 15 * ENGINE_BYTES + 3 * ADDRESS_SPACE * BYTES_PER_PAGE;
  // At worst, each word is a bus-width, a block and a sector too.
  return Arena.ofSize(9 * (memoryWords + cacheWords) + engines);
}

/** What serves the jobs whose maps have one size of page. */
interface Unit {
  readonly engine: Engine;
  readonly pages: PageTables;
  readonly profiles: Map<PageContents, CodeProfile>;
}

export class GeneratedPath implements FastPath {
  private readonly units: Unit[] = [];
  private readonly times: Float64Array;
  private readonly counts: Int32Array;
  private readonly neverWaits: boolean;
  private readonly cache: SectorCache | null;
  private current: { space: AddressSpace; engine: Engine; profile: CodeProfile } | null = null;
  private stepsToWait: number;

  constructor(
    private readonly cpu: TimedCpu,
    private readonly arena: Arena,
    private readonly thresholds = THRESHOLDS,
  ) {
    this.times = arena.table(Float64Array, Object.keys(TIMES).length);
    this.counts = arena.table(Int32Array, Object.keys(COUNTS).length);
    this.neverWaits = neverWaits(cpu);
    this.cache = cpu.path instanceof CachedPath ? cpu.path.cache : null;
    this.stepsToWait = thresholds.interpretAfter;
  }

  run(program: Program, space: AddressSpace, processor: Processor, horizon: number): void {
    const { cpu, times, counts } = this;
    const { memory, path, now } = cpu;
    if (space.onReference !== null) return;
    memory.catchUp(now);
    const quiet = memory.quietUntil;
    // Hits need nothing of memory, so with a cache they go on while other ports use it.
    let limit = Math.min(horizon, this.cache ? memory.events.nextTime : quiet);
    if (this.neverWaits) limit -= path.nominalTime;
    if (limit - now < LEAST_ROOM * path.nominalTime || !path.isSettledAt(now)) return;
    if (this.neverWaits && !memory.boxes.allFreeAt(now)) return;
    if (this.stepsToWait > 0) return void this.stepsToWait--;

    const { engine, profile } = this.current?.space === space ? this.current : this.switchTo(space);
    times[TIMES.now] = now;
    times[TIMES.clock] = cpu.useClock;
    times[TIMES.limit] = limit;
    times[TIMES.quiet] = quiet;
    times[TIMES.waited] = times[TIMES.longestWait] = 0;
    counts[COUNTS.bus] = memory.boxes.nextBus;
    counts[COUNTS.transfers] =
      counts[COUNTS.conflicts] =
      counts[COUNTS.stores] =
      counts[COUNTS.storeMisses] =
        0;
    program.instructions += engine.run(processor, profile, LONGEST_STRETCH);
    this.passOnCounts(program);
  }

  private passOnCounts(program: Program): void {
    const { cpu, cache, times, counts } = this;
    const { port } = cpu.path;
    const references = times[TIMES.clock] - cpu.useClock;
    const transfers = this.neverWaits ? references : counts[COUNTS.transfers];
    program.references += references;
    port.transfers += transfers;
    port.words += transfers;
    port.conflicts += counts[COUNTS.conflicts];
    port.waitTime += times[TIMES.waited];
    // No other port was granted anything in this stretch, so any time in it orders the CPU among them.
    if (transfers > 0) port.lastGrant = this.neverWaits ? cpu.now : times[TIMES.lastGrant];
    // The end of the warm-up is an event, so a stretch lies wholly on one side of it.
    if (cpu.now >= cpu.span.start) {
      program.stallTime += times[TIMES.waited];
      cpu.longestStall = Math.max(cpu.longestStall, times[TIMES.longestWait]);
    }
    if (cache !== null) {
      cache.counts.fetches += references - counts[COUNTS.stores];
      cache.counts.stores += counts[COUNTS.stores];
      cache.counts.storeMisses += counts[COUNTS.storeMisses];
      cache.clock = times[TIMES.clock];
    }
    cpu.memory.boxes.nextBus = counts[COUNTS.bus];
    cpu.useClock = times[TIMES.clock];
    cpu.now = times[TIMES.now];
  }

  private switchTo(space: AddressSpace): { engine: Engine; profile: CodeProfile } {
    const { engine, pages, profiles } = (this.units[space.map.shift] ??= this.newUnit(space.map.shift));
    const profile = profiles.get(space.contents) ?? engine.newProfile(this.thresholds.translateAfter);
    profiles.set(space.contents, profile);
    pages.load(space);
    this.current = { space, engine, profile };
    return this.current;
  }

  private newUnit(shift: number): Unit {
    const { cpu, arena } = this;
    const pages = new PageTables(arena, ADDRESS_SPACE >> shift);
    const peek = (address: number): number => {
      const start = pages.tables.readable[address >> shift];
      return start === NO_ACCESS ? -1 : cpu.memory.words[start + (address % 2 ** shift)];
    };
    const code = timedCode(cpu, pages.tables, shift, this.times, this.counts);
    return { engine: new Engine(arena, code, peek), pages, profiles: new Map() };
  }
}
