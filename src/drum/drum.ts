import type { MachineObserver } from '../core/machine-events.js';
import { IO_STORE, type TraceSink } from '../core/references.js';
import type { MemorySystem } from '../memory/memory-system.js';
import type { Port } from '../memory/port.js';

export interface DrumConfig {
  timing: 'rotating' | 'exponential';
  sectors: number;
  revolution: number;
  queue: 'fifo' | 'sector';
  /** How many transfers of a bus-width the rotating drum can fall behind before it overruns. */
  buffer: number;
  /** The mean time of an exponential transfer. */
  service: number;
}

/** One page, or part of one, to move between a sector and memory. */
export interface DrumRequest {
  /** `in` is from the drum to memory. */
  readonly direction: 'in' | 'out';
  readonly sector: number;
  readonly address: number;
  readonly words: number;
  /** The words as they lie on the drum; null for a job that has addresses but no contents. */
  readonly data: Int32Array | null;
  readonly job: number;
  /** The job's own address of the first word, for the trace; null if the words belong to no address space. */
  readonly logical: number | bigint | null;
  readonly done: (time: number) => void;
}

export interface QueuedRequest {
  readonly request: DrumRequest;
  readonly since: number;
}

/** What the two timings of the drum have in common: moving the words, and counting. */
export abstract class Drum {
  reads = 0;
  writes = 0;
  wordsMoved = 0;
  overruns = 0;
  /** From request to completion, summed over the completed transfers. */
  responseTime = 0;
  /** Requests that are queued or under way. */
  outstanding = 0;
  sink: TraceSink | null = null;
  observer: MachineObserver | null = null;

  /** The drum's way into memory, if it steals cycles. */
  abstract readonly port: Port | null;
  /** Ts: what α takes as the time to fetch a page. */
  abstract readonly serviceTime: number;
  /** The requests that wait or are under way, in their queues. */
  abstract readonly queues: readonly (readonly QueuedRequest[])[];

  constructor(
    readonly config: DrumConfig,
    protected readonly memory: MemorySystem,
  ) {}

  /** A job's pages lie in consecutive sectors, and each job starts one sector further on. */
  sectorOf(job: number, page: number): number {
    return (job + page) % this.config.sectors;
  }

  submit(request: DrumRequest, time: number): void {
    this.outstanding++;
    this.enqueue({ request, since: time }, time);
  }

  /** How long the drum has spent transferring, up to `time`. */
  abstract transferTime(time: number): number;

  protected abstract enqueue(queued: QueuedRequest, time: number): void;

  /** Moves the request's words from offset `from` up to `to`. */
  moveWords(
    { direction, address, data, job, logical }: DrumRequest,
    from: number,
    to: number,
    time: number,
  ): void {
    const { words } = this.memory;
    if (data !== null) {
      // Making a subarray costs more than copying a few words.
      if (to - from > 32) {
        if (direction === 'in') words.set(data.subarray(from, to), address + from);
        else data.set(words.subarray(address + from, address + to), from);
      } else if (direction === 'in') {
        for (let i = from; i < to; i++) words[address + i] = data[i];
      } else {
        for (let i = from; i < to; i++) data[i] = words[address + i];
      }
    }
    if (this.sink === null || direction === 'out' || logical === null) return;
    for (let i = from; i < to; i++) {
      this.sink.record(
        time,
        job,
        IO_STORE,
        typeof logical === 'bigint' ? logical + BigInt(i) : logical + i,
        address + i,
      );
    }
  }

  protected complete({ request, since }: QueuedRequest, time: number): void {
    this.outstanding--;
    if (request.direction === 'in') this.reads++;
    else this.writes++;
    this.wordsMoved += request.words;
    this.responseTime += time - since;
    request.done(time);
  }

  protected report(
    { job, direction }: DrumRequest,
    sector: number,
    start: number,
    time: number,
    overrun: boolean,
  ): void {
    this.observer?.({ kind: 'transfer', time, job, start, sector, direction, overrun });
  }
}
