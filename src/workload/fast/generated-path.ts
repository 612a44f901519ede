// The fast path of the timed machine. It decides when generated code may run and how far, hands it the clock, and
// passes what it counted on to the parts that would have counted it.
import type { Arena } from '../../core/arena.js';
import type { CodeProfile } from '../../cpu/fast/code-profile.js';
import { Engine, engineArena, type Thresholds } from '../../cpu/fast/engine.js';
import type { Processor } from '../../cpu/processor.js';
import { NO_ACCESS } from '../../cpu/relabeling.js';
import { ADDRESS_SPACE } from '../../cpu/word.js';
import { CachedPath } from '../../memory/cached-path.js';
import type { AddressSpace, PageContents } from '../address-space.js';
import type { Program } from '../program.js';
import type { FastPath, TimedCpu } from '../timed-cpu.js';
import { BYTES_PER_PAGE, PageTables } from './page-tables.js';
import { neverWaits, NOTE, settingOf } from './setting.js';
import { timedCode } from './timed-code.js';

const THRESHOLDS: Thresholds = { interpretAfter: 50_000, translateAfter: 10_000_000 };

/** With less room than this many references, getting in and out costs more than it saves. */
const LEAST_ROOM = 4;

/** An arena with room for a machine's tables, whatever their shape. */
export function arenaFor(memoryWords: number, cacheWords: number): Arena {
  // A map's pages can be any of 15 powers of two, and each size has its own engine and tables. At worst, each
  // word is a bus-width, a block and a sector too.
  return engineArena(15, 3 * ADDRESS_SPACE * BYTES_PER_PAGE + 9 * memoryWords + 48 * cacheWords);
}

/** What serves the jobs whose maps have one size of page. */
interface Unit {
  readonly engine: Engine;
  readonly pages: PageTables;
  readonly profiles: Map<PageContents, CodeProfile>;
}

export class GeneratedPath implements FastPath {
  private readonly units: Unit[] = [];
  private readonly notes: Float64Array;
  private readonly neverWaits: boolean;
  private readonly cached: CachedPath | null;
  private current: { space: AddressSpace; engine: Engine; profile: CodeProfile } | null = null;
  private stepsToWait: number;

  constructor(
    private readonly cpu: TimedCpu,
    private readonly arena: Arena,
    private readonly thresholds = THRESHOLDS,
  ) {
    this.notes = arena.table(Float64Array, Object.keys(NOTE).length);
    this.neverWaits = neverWaits(cpu);
    this.cached = cpu.path instanceof CachedPath ? cpu.path : null;
    this.stepsToWait = thresholds.interpretAfter;
  }

  run(program: Program, space: AddressSpace, processor: Processor, horizon: number): void {
    const { cpu, cached, notes } = this;
    const { memory, path, now } = cpu;
    if (space.onReference !== null) return;
    memory.catchUp(now);
    const quiet = memory.quietUntil;
    // Hits need nothing of memory, so with a cache they go on while other ports use it.
    let limit = Math.min(horizon, cached ? memory.events.nextTime : quiet);
    if (this.neverWaits) limit -= path.nominalTime;
    if (limit - now < LEAST_ROOM * path.nominalTime || (cached && !cached.isSettledAt(now))) return;
    if (this.neverWaits && !memory.boxes.allFreeAt(now)) return;
    if (this.stepsToWait > 0) return void this.stepsToWait--;

    const { engine, profile } = this.current?.space === space ? this.current : this.switchTo(space);
    notes[NOTE.now] = now;
    notes[NOTE.references] = cpu.useClock;
    notes[NOTE.limit] = notes[NOTE.easyUntil] = limit;
    notes[NOTE.quiet] = quiet;
    notes[NOTE.nextBus] = memory.boxes.nextBus;
    notes[NOTE.wanted] = -1;
    for (let place = NOTE.lastGrant; place < notes.length; place++) notes[place] = 0;
    program.instructions += engine.run(processor, profile, Infinity);
    this.passOnCounts(program);
  }

  private passOnCounts(program: Program): void {
    const { cpu, cached, notes } = this;
    const { port } = cpu.path;
    const references = notes[NOTE.references] - cpu.useClock;
    const transfers = this.neverWaits ? references : notes[NOTE.transfers];
    program.references += references;
    port.transfers += transfers;
    port.words += this.neverWaits ? references : notes[NOTE.words];
    port.conflicts += notes[NOTE.conflicts];
    port.waitTime += notes[NOTE.waitTime];
    // No other port was granted anything in this stretch, so any time in it orders the CPU among them.
    if (transfers > 0) port.lastGrant = this.neverWaits ? cpu.now : notes[NOTE.lastGrant];
    // The end of the warm-up is an event, so a stretch's stalls lie wholly on one side of it.
    if (cpu.now >= cpu.span.start) {
      program.stallTime += notes[NOTE.stallTime];
      cpu.longestStall = Math.max(cpu.longestStall, notes[NOTE.longestStall]);
    }
    if (cached !== null) {
      const { counts } = cached.cache;
      counts.fetches += references - notes[NOTE.stores];
      counts.stores += notes[NOTE.stores];
      counts.fetchMisses += notes[NOTE.fetchMisses];
      counts.storeMisses += notes[NOTE.storeMisses];
      counts.sectorMisses += notes[NOTE.sectorMisses];
      cached.cache.clock = notes[NOTE.references];
      if (notes[NOTE.wanted] >= 0) cached.adoptLoad(notes[NOTE.wanted] | 0);
    }
    cpu.memory.boxes.nextBus = notes[NOTE.nextBus] | 0;
    cpu.useClock = notes[NOTE.references];
    cpu.now = notes[NOTE.now];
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
    const code = timedCode(cpu.memory.words, settingOf(cpu, pages.tables, shift, this.notes));
    return { engine: new Engine(arena, code, peek), pages, profiles: new Map() };
  }
}
