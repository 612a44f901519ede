// Background traffic: a port that reads memory at a given load. It holds only the requests that it will make.
import type { Arena } from '../core/arena.js';
import { type DrawnAhead, drawnAhead, replenish, takeDrawn } from '../core/drawn-ahead.js';
import type { RandomStream } from '../core/random.js';
import type { MemoryConfig } from './boxes.js';
import { channelTwin } from './fast/channel-twin.js';
import type { Twin } from './fast/twin.js';
import { Port } from './port.js';

export interface ChannelConfig {
  pattern: 'random' | 'sequential';
  /** The chance of a request in each memory cycle. */
  load: number;
}

export class Channel extends Port {
  /** For each request, how long the channel idles before it, and then its address. */
  readonly drawn: DrawnAhead;

  constructor(
    name: string,
    { pattern, load }: ChannelConfig,
    private readonly memory: MemoryConfig,
    random: RandomStream,
    arena: Arena,
  ) {
    super(name);
    const widths = memory.words / memory.busWidth;
    let requests = 0;
    const nextWidth = (): number => (pattern === 'random' ? random.below(widths) : requests++ % widths);
    this.drawn = drawnAhead(arena, (place) =>
      place % 2 === 0 ? random.geometric(load) * memory.cycle : nextWidth() * memory.busWidth,
    );
    this.width = memory.busWidth;
    if (load > 0) this.request(0);
  }

  granted(time: number): void {
    this.request(time + this.memory.cycle);
  }

  twin(arena: Arena): Twin {
    return channelTwin(this, this.memory.cycle, arena);
  }

  private request(earliest: number): void {
    replenish(this.drawn);
    this.requestTime = earliest + takeDrawn(this.drawn);
    this.address = takeDrawn(this.drawn) | 0;
  }
}
