// The fast path of the timed machine. It decides when generated code may run, and makes it when it is first wanted.
import type { Arena } from '../../core/arena.js';
import { DRAWN_AHEAD_BYTES } from '../../core/drawn-ahead.js';
import { arenaForCode } from '../../core/wasm/routine.js';
import type { Thresholds } from '../../cpu/fast/engine.js';
import type { Processor } from '../../cpu/processor.js';
import { TrafficLoan } from '../../memory/fast/traffic.js';
import type { AddressSpace } from '../address-space.js';
import type { Program } from '../program.js';
import type { FastPath, TimedCpu } from '../timed-cpu.js';
import { RUN_AHEAD_BYTES, RunAhead } from './run-ahead.js';

export interface TimedThresholds extends Thresholds {
  /** In references. For fewer, getting into generated code and out costs more than it saves. */
  leastStretch: number;
}

const THRESHOLDS: TimedThresholds = { interpretAfter: 10_000, translationCost: 10_000, leastStretch: 40 };

/** The most steps to take the plain way before trying again, while stretches keep being cut short. */
const LONGEST_WAIT = 256;

/** An arena with room for a machine's tables, whatever their shape. */
export function arenaFor(memoryWords: number, cacheWords: number, channels: number): Arena {
  // At worst, each word is a bus-width, a block and a sector too.
  const tables = 9 * memoryWords + 68 * cacheWords + (channels + 1) * DRAWN_AHEAD_BYTES;
  return arenaForCode(RUN_AHEAD_BYTES + tables + 2 ** 16);
}

export class GeneratedPath implements FastPath {
  private readonly loan: TrafficLoan;
  private runAhead: RunAhead | null = null;
  private stepsToWait: number;
  /** In a row. */
  private shortStretches = 0;

  constructor(
    private readonly cpu: TimedCpu,
    private readonly countsUses: boolean,
    hasChannels: boolean,
    private readonly thresholds = THRESHOLDS,
  ) {
    this.loan = new TrafficLoan(cpu.memory, cpu.path.port);
    this.stepsToWait = thresholds.interpretAfter;
    if (hasChannels) cpu.memory.grantInBulk = (limit) => this.hasWaited() && this.loan.grantBefore(limit);
  }

  run(program: Program, space: AddressSpace, processor: Processor, horizon: number): void {
    const { cpu } = this;
    const { memory, path, now } = cpu;
    const { leastStretch, translationCost } = this.thresholds;
    const { onReference, inBulk } = space;
    if (onReference !== null && inBulk === null) return;
    memory.catchUp(now);
    const end = Math.min(horizon, now + (inBulk?.room() ?? Infinity) * path.nominalTime);
    if (Math.min(end, memory.events.nextTime) - now < leastStretch * path.nominalTime) return;
    if (!this.hasWaited()) return;
    this.runAhead ??= new RunAhead(cpu, this.loan, space.map.shift, this.countsUses, translationCost);
    const { useClock } = cpu;
    this.runAhead.run(program, space, processor, end);
    const references = cpu.useClock - useClock;
    inBulk?.passed(references, useClock);
    this.shortStretches = references < leastStretch ? this.shortStretches + 1 : 0;
    this.stepsToWait = Math.min(Math.floor(this.shortStretches ** 2 / 4), LONGEST_WAIT);
  }

  /** A short run is over before generated code could be made. */
  private hasWaited(): boolean {
    if (this.stepsToWait === 0) return true;
    this.stepsToWait--;
    return false;
  }
}
