// The CPU's way into memory. It holds the transfers of one burst (a word, or a cache block with the write-backs
// before it), which are granted in order and may go on after the CPU has the word that it wanted.
import type { Arena } from '../core/arena.js';
import { InputError } from '../core/errors.js';
import { formatCount } from '../core/format.js';
import { cpuTwin } from './fast/cpu-twin.js';
import type { Twin } from './fast/twin.js';
import type { MemorySystem } from './memory-system.js';
import { NO_REQUEST, Port } from './port.js';

/** Longer than a channel takes to stream through the largest box, so a wait this long will never end. */
const STARVATION_CYCLES = 2 ** 24;

export class CpuPort extends Port {
  /** The transfers of the latest burst, and when each was granted. */
  readonly addresses: Int32Array;
  readonly grants: Float64Array;
  queued = 0;
  served = 0;

  /** @param longestBurst in transfers */
  constructor(
    private readonly memory: MemorySystem,
    longestBurst: number,
  ) {
    super('cpu');
    this.addresses = memory.arena.table(Int32Array, longestBurst);
    this.grants = memory.arena.table(Float64Array, longestBurst);
  }

  /** Transfers one word, asked for at `time`, and returns when it was granted. */
  transferWord(address: number, time: number): number {
    const { memory } = this;
    const grant = memory.boxes.earliestGrant(address, time);
    if (grant < memory.quietUntil && time >= this.lastGrant) {
      memory.grant(this, address, 1, time, grant);
      return grant;
    }
    // An earlier burst keeps its grants on record, since a later hit may need to know when its word came.
    this.finishBurst();
    this.request(address, 1, time);
    this.waitWhileRequesting(Infinity);
    return this.requestTime === NO_REQUEST ? this.lastGrant : memory.end;
  }

  /** Starts the list of a new burst, once the one before it has been granted. */
  beginBurst(): void {
    this.finishBurst();
    this.queued = 0;
    this.served = 0;
  }

  /** Adds a transfer to the burst, and returns its place there. */
  add(address: number): number {
    this.addresses[this.queued] = address;
    return this.queued++;
  }

  startBurst(width: number, time: number): void {
    this.request(this.addresses[0], width, time);
  }

  /** When the burst's transfer at `place` is granted; the end of the run, if that comes first. */
  grantOf(place: number): number {
    this.waitWhileRequesting(place);
    return place < this.served ? this.grants[place] : this.memory.end;
  }

  granted(time: number): void {
    if (this.served < this.queued) this.grants[this.served++] = time;
    if (this.served < this.queued) {
      this.address = this.addresses[this.served];
      this.requestTime = time;
    } else {
      this.requestTime = NO_REQUEST;
    }
  }

  twin(arena: Arena): Twin {
    return cpuTwin(this, arena);
  }

  private finishBurst(): void {
    this.waitWhileRequesting(Infinity);
  }

  private request(address: number, width: number, time: number): void {
    // Only the end of the run can leave a burst unfinished.
    if (this.requestTime !== NO_REQUEST) return;
    this.address = address;
    this.width = width;
    this.requestTime = time > this.lastGrant ? time : this.lastGrant;
    this.memory.noteRequests();
  }

  private waitWhileRequesting(lastPlace: number): void {
    const { memory } = this;
    while (this.requestTime !== NO_REQUEST && this.served <= lastPlace) {
      const patience =
        this.requestTime + STARVATION_CYCLES * Math.max(memory.config.cycle, memory.config.busCycle);
      if (memory.stepBefore(Math.min(patience, memory.end))) continue;
      if (memory.end <= patience) return;
      throw new InputError(
        `the CPU has waited ${formatCount(STARVATION_CYCLES)} memory cycles for one word, so the run would never end: lower the channels' load, or change machine.memory.priority`,
        { field: 'machine.channels' },
      );
    }
  }
}
