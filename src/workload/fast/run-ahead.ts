// The fast path of ROMs: it holds the engine, the running job's page tables and the log. See batch-steps.ts.
import { recordsOf } from '../../core/wasm/record.js';
import type { CodeProfile } from '../../cpu/fast/code-profile.js';
import { type EngineSite, type HeldRegisters, LONGEST_TRANSLATION } from '../../cpu/fast/engine-steps.js';
import { Engine, ENGINE_BYTES } from '../../cpu/fast/engine.js';
import { MOST_REFERENCES } from '../../cpu/fast/interpreter.js';
import { newRegisters } from '../../cpu/fast/site.js';
import type { Processor } from '../../cpu/processor.js';
import { ADDRESS_SPACE } from '../../cpu/word.js';
import type { TrafficLoan } from '../../memory/fast/traffic.js';
import type { AddressSpace, PageContents } from '../address-space.js';
import type { Program } from '../program.js';
import type { TimedCpu } from '../timed-cpu.js';
import * as batchSteps from './batch-steps.js';
import { ClockLoan, TIMING_TEXT } from './clock-loan.js';
import { BYTES_PER_PAGE, PageTables } from './page-tables.js';
import type { Timing } from './timing.js';

const LOG_LENGTH = (batchSteps.LONGEST_BATCH + LONGEST_TRANSLATION) * MOST_REFERENCES + 1;

/** What one of these takes of the arena, at most, but for the tables that follow the cache's size. */
export const RUN_AHEAD_BYTES = ENGINE_BYTES + 8 * LOG_LENGTH + ADDRESS_SPACE * (BYTES_PER_PAGE + 16);

/** The instructions `done`, the `longest` that the next batch may be, and the time that one has lately taken. */
const newState = recordsOf(['done', 'longest'], ['pace']);

export interface Batches {
  readonly state: ReturnType<typeof newState>;
  readonly site: EngineSite;
  readonly timing: Timing;
  /** The registers as the batch began, and the word that each of its stores replaced. */
  readonly saved: HeldRegisters;
  readonly replaced: Int32Array;
}

export class RunAhead {
  private readonly tables: PageTables;
  private readonly engine: Engine;
  private readonly loan: ClockLoan;
  private readonly state: Batches['state'];
  private readonly runBatches: () => void;
  private readonly profiles = new Map<PageContents, CodeProfile>();

  constructor(
    cpu: TimedCpu,
    traffic: TrafficLoan,
    pageShift: number,
    countsUses: boolean,
    private readonly translationCost: number,
  ) {
    const { arena, words } = cpu.memory;
    this.tables = new PageTables(arena, ADDRESS_SPACE >> pageShift);
    const pages = { ...this.tables.tables, shift: pageShift, countsUses };
    const { readable, writable } = pages;
    const [entries, replaced] = [arena.table(Int32Array, LOG_LENGTH), arena.table(Int32Array, LOG_LENGTH)];
    this.engine = new Engine(arena, {
      words,
      readable,
      writable,
      pageShift,
      written: null,
      log: { entries, replaced },
    });
    this.loan = new ClockLoan(cpu, traffic, entries, pages);
    this.state = Object.assign(newState(arena), {
      longest: batchSteps.LONGEST_BATCH,
      pace: 2 * cpu.path.nominalTime,
    });
    const { site } = this.engine;
    const batches = {
      state: this.state,
      site,
      timing: this.loan.timing,
      saved: newRegisters(arena),
      replaced,
    };
    this.runBatches = this.engine.driver({
      ...TIMING_TEXT,
      source: 'runBatches(batches);',
      library: { ...TIMING_TEXT.library, ...batchSteps },
      given: { batches: batches satisfies Batches },
    });
  }

  run(program: Program, space: AddressSpace, processor: Processor, horizon: number): void {
    this.tables.load(space);
    this.loan.begin(horizon);
    this.engine.run(this.runBatches, processor, this.profileOf(space.contents));
    this.loan.end(program);
    program.instructions += this.state.done;
  }

  private profileOf(contents: PageContents): CodeProfile {
    let profile = this.profiles.get(contents);
    if (profile === undefined)
      this.profiles.set(contents, (profile = this.engine.newProfile(this.translationCost)));
    return profile;
  }
}
