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

const THRESHOLDS: Thresholds = { interpretAfter: 3000, translationCost: 10_000 };

/** With less room than this many references, getting in and out costs more than it saves. */
const LEAST_ROOM = 8;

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
    const { onReference, inBulk } = space;
    if (onReference !== null && inBulk === null) return;
    memory.catchUp(now);
    const end = Math.min(horizon, now + (inBulk?.room() ?? Infinity) * path.nominalTime);
    if (Math.min(end, memory.events.nextTime) - now < LEAST_ROOM * path.nominalTime) return;
    if (!this.hasWaited()) return;
    this.runAhead ??= new RunAhead(
      cpu,
      this.loan,
      space.map.shift,
      this.countsUses,
      this.thresholds.translationCost,
    );
    const { useClock } = cpu;
    this.runAhead.run(program, space, processor, end);
    inBulk?.passed(cpu.useClock - useClock, useClock);
  }

  /** A short run is over before generated code could be made. */
  private hasWaited(): boolean {
    if (this.stepsToWait === 0) return true;
    this.stepsToWait--;
    return false;
  }
}
