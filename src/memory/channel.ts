// Background traffic: a port that reads memory at a given load. It holds only its next address.
import type { RandomStream } from '../core/random.js';
import type { MemoryConfig } from './boxes.js';
import { Port } from './port.js';

export interface ChannelConfig {
  pattern: 'random' | 'sequential';
  /** The chance of a request in each memory cycle. */
  load: number;
}

export class Channel extends Port {
  private readonly isRandom: boolean;

  constructor(
    name: string,
    private readonly config: ChannelConfig,
    private readonly memory: MemoryConfig,
    private readonly random: RandomStream,
  ) {
    super(name);
    this.isRandom = config.pattern === 'random';
    this.width = memory.busWidth;
    if (config.load > 0) this.request(0, 0);
  }

  granted(time: number): void {
    const next = this.address + this.width;
    this.request(time + this.memory.cycle, next === this.memory.words ? 0 : next);
  }

  private request(earliest: number, nextInSequence: number): void {
    const { memory, random, width } = this;
    this.requestTime = earliest + random.geometric(this.config.load) * memory.cycle;
    this.address = this.isRandom ? random.below(memory.words / width) * width : nextInSequence;
  }
}
