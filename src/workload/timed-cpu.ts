// The CPU as every kind of program uses it: a clock, and references that are translated, recorded and timed.
import type { MeasuredSpan } from '../core/measured-span.js';
import { STORE, type TraceSink } from '../core/references.js';
import type { Processor } from '../cpu/processor.js';
import { NO_ACCESS } from '../cpu/relabeling.js';
import type { MemoryPath } from '../memory/memory-path.js';
import type { MemorySystem } from '../memory/memory-system.js';
import type { AddressSpace } from './address-space.js';
import type { Program } from './program.js';

/** Why a reference was not made. They are negative, so that no physical address is one. */
export const ABSENT = -1;
export const READ_ONLY = -2;
export const RUN_ENDED = -3;

/** Runs a 940 program faster than its processor's own steps do, to the same effect. */
export interface FastPath {
  /** Goes as far toward `horizon` as it can, and may leave the processor in the middle of an instruction. */
  run(program: Program, space: AddressSpace, processor: Processor, horizon: number): void;
}

export class TimedCpu {
  /** The CPU's time. It runs ahead of the events, which catch up before each reference. */
  now = 0;
  /** Counts the references of all jobs, and so orders their pages by last use. */
  useClock = 0;
  longestStall = 0;
  sink: TraceSink | null = null;
  fastPath: FastPath | null = null;

  constructor(
    readonly cycle: number,
    readonly memory: MemorySystem,
    readonly path: MemoryPath,
    readonly span: MeasuredSpan,
  ) {}

  /** Makes a reference and waits for it. Returns the physical address, or why it was not made. */
  reference(program: Program, space: AddressSpace, page: number, line: number, kind: number): number {
    const time = this.now;
    if (time >= this.span.end) return RUN_ENDED;
    const isStore = kind === STORE;
    const start = isStore ? space.map.writable[page] : space.map.readable[page];
    if (start === NO_ACCESS) {
      if (isStore && space.contents.isPure(page)) return READ_ONLY;
      program.faultPage = page;
      return ABSENT;
    }
    this.memory.catchUp(time);
    program.references++;
    space.lastUse[page] = ++this.useClock;
    space.uses[page]++;
    if (isStore) space.dirty[page] = 1;
    space.onReference?.(page);
    this.sink?.record(time, program.job, kind, space.logicalAddress(page, line), start + line);

    this.now = this.path.reference(start + line, isStore, time);
    const stallEnd = this.now - this.path.nominalTime;
    if (stallEnd > time) this.countStall(program, this.span.overlap(time, stallEnd));
    return start + line;
  }

  private countStall(program: Program, stall: number): void {
    program.stallTime += stall;
    if (stall > this.longestStall) this.longestStall = stall;
  }
}
