// The memory boxes and buses: when each is next free, and how often each box has been used.
import type { Arena } from '../core/arena.js';

export interface MemoryConfig {
  words: number;
  cycle: number;
  access: number;
  boxes: number;
  interleave: number;
  buses: number;
  /** Words; a power of two. */
  busWidth: number;
  busCycle: number;
  priority: 'io' | 'cpu' | 'round-robin';
}

export class Boxes {
  readonly widthShift: number;
  /** The box of each bus-width of memory. */
  readonly boxOfWidth: Uint8Array;
  readonly boxFree: Float64Array;
  readonly boxTransfers: Float64Array;
  /** Every bus is held equally long, so they come free in the order in which they were taken: a ring. */
  readonly busFree: Float64Array;
  readonly widthsInGroup: number;
  nextBus = 0;

  constructor(
    readonly config: MemoryConfig,
    arena: Arena,
  ) {
    const { words, boxes, interleave, buses, busWidth } = config;
    const widths = words / busWidth;
    this.widthShift = Math.log2(busWidth);
    this.widthsInGroup = Math.ceil(widths / (boxes / interleave));
    this.boxOfWidth = arena.table(Uint8Array, widths);
    for (let start = 0, firstBox = 0; start < widths; start += this.widthsInGroup, firstBox += interleave) {
      const group = this.boxOfWidth.subarray(start, start + this.widthsInGroup);
      for (let i = 0; i < interleave; i++) group[i] = firstBox + i;
      for (let filled = interleave; filled < group.length; filled *= 2) group.copyWithin(filled, 0, filled);
    }
    this.boxFree = arena.table(Float64Array, boxes);
    this.boxTransfers = arena.table(Float64Array, boxes);
    this.busFree = arena.table(Float64Array, buses);
  }

  boxOf(address: number): number {
    return this.boxOfWidth[address >> this.widthShift];
  }

  /** The first moment from `time` on at which the address's box and some bus are both free. */
  earliestGrant(address: number, time: number): number {
    const boxFree = this.boxFree[this.boxOf(address)];
    const busFree = this.busFree[this.nextBus];
    const free = boxFree > busFree ? boxFree : busFree;
    return free > time ? free : time;
  }

  occupy(address: number, time: number): void {
    const box = this.boxOf(address);
    this.boxFree[box] = time + this.config.cycle;
    this.boxTransfers[box]++;
    this.busFree[this.nextBus] = time + this.config.busCycle;
    this.nextBus = this.nextBus + 1 === this.busFree.length ? 0 : this.nextBus + 1;
  }

  /** When the last box and the last bus come free. */
  get allFreeFrom(): number {
    let free = this.busFree[(this.nextBus === 0 ? this.busFree.length : this.nextBus) - 1];
    for (let box = 0; box < this.boxFree.length; box++)
      if (this.boxFree[box] > free) free = this.boxFree[box];
    return free;
  }

  /** Counts transfers to consecutive bus-widths that are over and done with, without timing them. */
  countRun(address: number, transfers: number): void {
    const { interleave } = this.config;
    const end = (address >> this.widthShift) + transfers;
    for (let width = address >> this.widthShift; width < end;) {
      const inGroup = Math.min(end - width, this.widthsInGroup - (width % this.widthsInGroup));
      for (let i = 0; i < Math.min(interleave, inGroup); i++) {
        this.boxTransfers[this.boxOfWidth[width + i]] += Math.ceil((inGroup - i) / interleave);
      }
      width += inGroup;
    }
  }

  /** How long each box has been held, up to `time`, which is no earlier than the last grant. */
  boxBusyTimes(time: number): number[] {
    return Array.from(
      this.boxTransfers,
      (count, box) => count * this.config.cycle - Math.max(0, this.boxFree[box] - time),
    );
  }

  /** The same, summed over the buses. */
  busBusyTime(time: number): number {
    const transfers = this.boxTransfers.reduce((total, count) => total + count, 0);
    return this.busFree.reduce(
      (busy, free) => busy - Math.max(0, free - time),
      transfers * this.config.busCycle,
    );
  }
}
