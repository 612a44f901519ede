// The memory system as generated code has it: the boxes' and buses' own tables, and a twin of each port.
import * as drawnAhead from '../../core/drawn-ahead.js';
import { recordsOf } from '../../core/wasm/record.js';
import { buildRoutine } from '../../core/wasm/routine.js';
import type { CpuPort } from '../cpu-port.js';
import type { MemorySystem } from '../memory-system.js';
import { NO_REQUEST } from '../port.js';
import * as arbiter from './arbiter-steps.js';
import type { CpuTwin } from './cpu-twin.js';
import type { Twin } from './twin.js';

/**
 * Nothing is granted at or after `until`. No other port than the CPU asks before `quietUntil`, which is no later; they
 * have `mostGrants` to come at most; and they hold no box or bus from `allFreeAt` on.
 */
const newState = recordsOf(['nextBus'], ['until', 'quietUntil', 'mostGrants', 'allFreeAt']);

/** All but the contents of its tables and records is compiled in. */
export interface Traffic {
  readonly state: ReturnType<typeof newState>;
  readonly cycle: number;
  readonly access: number;
  readonly busCycle: number;
  readonly buses: number;
  readonly widthShift: number;
  readonly takesTurns: boolean;
  readonly boxOfWidth: Uint8Array;
  readonly boxFree: Float64Array;
  readonly busFree: Float64Array;
  /** Since the loading. Integers are quicker to count with. */
  readonly boxTransfers: Int32Array;
  readonly cpu: CpuTwin;
  /** All the ports, in order of priority. */
  readonly rivals: readonly { rank: number; twin: Twin }[];
}

/** The names that the arbiter and the twins use. */
export const ARBITER_LIBRARY = { ...arbiter, ...drawnAhead, NO_REQUEST };

/** In memory cycles. It keeps the counts within 32 bits, and leaves a CPU that is starved to the plain path. */
const LONGEST_LOAN = 2 ** 20;

/** Lends the memory system to generated code. */
export class TrafficLoan {
  readonly traffic: Traffic;

  private readonly twins: Twin[];
  private grantAll: (() => void) | null = null;

  constructor(
    private readonly memory: MemorySystem,
    cpuPort: CpuPort,
  ) {
    const { arena, boxes, config, ports } = memory;
    const { cycle, access, busCycle, buses } = config;
    const { widthShift, boxOfWidth, boxFree, busFree } = boxes;
    this.twins = ports.map((port) => port.twin(arena));
    this.traffic = {
      ...{ cycle, access, busCycle, buses, widthShift, boxOfWidth, boxFree, busFree },
      state: newState(arena),
      takesTurns: config.priority === 'round-robin',
      boxTransfers: arena.table(Int32Array, config.boxes),
      cpu: this.twins[ports.indexOf(cpuPort)] as CpuTwin,
      rivals: this.twins.map((twin, rank) => ({ rank, twin })),
    };
  }

  /** Lends it from `now` on, and at most until `limit`. Returns the time at which the loan ends. */
  begin(now: number, limit: number): number {
    const { memory, twins } = this;
    const { state, cpu, cycle } = this.traffic;
    const until = Math.min(limit, memory.events.nextTime, memory.end, now + LONGEST_LOAN * cycle);
    let quietUntil = until;
    let mostGrants = 0;
    for (let i = 0; i < twins.length; i++) {
      mostGrants += twins[i].load();
      if (twins[i] !== cpu) quietUntil = Math.min(quietUntil, memory.ports[i].requestTime);
    }
    state.nextBus = memory.boxes.nextBus;
    state.until = until;
    state.quietUntil = quietUntil;
    state.mostGrants = mostGrants;
    state.allFreeAt = memory.boxes.allFreeFrom;
    return until;
  }

  end(): void {
    const { memory, twins } = this;
    const { state, boxTransfers } = this.traffic;
    for (let i = 0; i < twins.length; i++) twins[i].save();
    memory.boxes.nextBus = state.nextBus;
    for (let box = 0; box < boxTransfers.length; box++) {
      memory.boxes.boxTransfers[box] += boxTransfers[box];
      boxTransfers[box] = 0;
    }
    memory.noteRequests();
  }

  /** Makes the grants before `limit` or the next event, while the CPU makes no new request. */
  grantBefore(limit: number): void {
    const { memory, traffic } = this;
    this.grantAll ??= buildRoutine(
      { source: 'grantUntil(traffic, Infinity, TIME_ALONE);', library: ARBITER_LIBRARY, given: { traffic } },
      memory.arena,
    );
    this.begin(memory.nextGrantAtEarliest, limit);
    this.grantAll();
    this.end();
  }
}
