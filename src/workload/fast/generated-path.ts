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
import { COUNT, neverWaits, type Notes, settingOf, TIME } from './setting.js';
import { timedCode } from './timed-code.js';

const THRESHOLDS: Thresholds = { interpretAfter: 10_000, translateAfter: 500_000 };

/** With less room than this many references, getting in and out costs more than it saves. */
const LEAST_ROOM = 4;

/** In instructions. It keeps a stretch's counts within 32 bits. */
const LONGEST_STRETCH = 2 ** 20;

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
  private readonly notes: Notes;
  private readonly neverWaits: boolean;
  private readonly cached: CachedPath | null;
  private current: { space: AddressSpace; engine: Engine; profile: CodeProfile } | null = null;
  private stepsToWait: number;

  constructor(
    private readonly cpu: TimedCpu,
    private readonly arena: Arena,
    private readonly countsUses: boolean,
    private readonly thresholds = THRESHOLDS,
  ) {
    this.notes = {
      times: arena.table(Float64Array, Object.keys(TIME).length),
      counts: arena.table(Int32Array, Object.keys(COUNT).length),
      boxTransfers: arena.table(Int32Array, cpu.memory.config.boxes),
    };
    this.neverWaits = neverWaits(cpu);
    this.cached = cpu.path instanceof CachedPath ? cpu.path : null;
    this.stepsToWait = thresholds.interpretAfter;
  }

  run(program: Program, space: AddressSpace, processor: Processor, horizon: number): void {
    const { cpu, cached } = this;
    const { times, counts } = this.notes;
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
    times[TIME.now] = now;
    times[TIME.references] = cpu.useClock;
    times[TIME.limit] = times[TIME.easyUntil] = limit;
    times[TIME.quiet] = quiet;
    counts[COUNT.nextBus] = memory.boxes.nextBus;
    counts[COUNT.wanted] = -1;
    for (let place = TIME.lastGrant; place < times.length; place++) times[place] = 0;
    for (let place = COUNT.wordTransfers; place < counts.length; place++) counts[place] = 0;
    program.instructions += engine.run(processor, profile, LONGEST_STRETCH);

    const references = times[TIME.references] - cpu.useClock;
    program.references += references;
    // The end of the warm-up is an event, so a stretch's stalls lie wholly on one side of it.
    if (now >= cpu.span.start) {
      program.stallTime += times[TIME.stalled];
      cpu.longestStall = Math.max(cpu.longestStall, times[TIME.longestStall]);
    }
    this.passOnTransfers(references);
    if (cached !== null) this.passOnCacheCounts(cached, references);
    cpu.useClock = times[TIME.references];
    cpu.now = times[TIME.now];
  }

  private passOnTransfers(references: number): void {
    const { cpu, cached } = this;
    const { times, counts, boxTransfers } = this.notes;
    const { boxes } = cpu.memory;
    const { port } = cpu.path;
    const single = this.neverWaits ? references : counts[COUNT.wordTransfers];
    const loaded = cached === null ? 0 : counts[COUNT.loads] * cached.config.block;
    if (single + loaded === 0) return;
    port.transfers += single + (cached === null ? 0 : loaded / cached.width);
    port.words += single + loaded;
    port.conflicts += counts[COUNT.conflicts];
    port.waitTime += times[TIME.waited];
    // No other port was granted anything in this stretch, so any time in it orders the CPU among them.
    port.lastGrant = this.neverWaits ? cpu.now : times[TIME.lastGrant];
    boxes.nextBus = counts[COUNT.nextBus];
    for (let box = 0; box < boxTransfers.length; box++) {
      boxes.boxTransfers[box] += boxTransfers[box];
      boxTransfers[box] = 0;
    }
  }

  private passOnCacheCounts(cached: CachedPath, references: number): void {
    const { times, counts } = this.notes;
    const { cache } = cached;
    const stores = counts[COUNT.wordTransfers] + counts[COUNT.allocatedStores];
    cache.counts.fetches += references - stores;
    cache.counts.stores += stores;
    cache.counts.fetchMisses += counts[COUNT.loads] - counts[COUNT.storeLoads];
    cache.counts.storeMisses += counts[COUNT.storeMisses] + counts[COUNT.storeLoads];
    cache.counts.sectorMisses += counts[COUNT.sectorMisses];
    cache.clock = times[TIME.references];
    if (counts[COUNT.wanted] >= 0) cached.adoptLoad(counts[COUNT.wanted]);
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
    const code = timedCode(
      cpu.memory.words,
      settingOf(cpu, pages.tables, shift, this.notes, this.countsUses),
    );
    return { engine: new Engine(arena, code, peek), pages, profiles: new Map() };
  }
}
