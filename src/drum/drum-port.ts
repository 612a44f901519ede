// The rotating drum's way into memory. It holds how far the current sector's transfer has come.
//
// A bus-width falls due every `period`. The buffer lets it be served up to `buffer` periods late, and a gap of
// that length ends the sector, so the last word too can be late and still be in by the sector's end.
import type { MemorySystem } from '../memory/memory-system.js';
import { NO_REQUEST, Port } from '../memory/port.js';
import type { Drum, DrumRequest } from './drum.js';

export class DrumPort extends Port {
  /** Whether every word of the sector was served in time. */
  succeeded = false;

  private request: DrumRequest | null = null;
  private moved = 0;
  private due = 0;
  private readonly slack: number;
  /** How many of its own transfers can still hold a box or a bus when the next falls due. */
  private readonly overlapping: number;

  constructor(
    private readonly drum: Drum,
    private readonly memory: MemorySystem,
    private readonly period: number,
  ) {
    super('drum');
    this.slack = drum.config.buffer * period;
    this.overlapping = Math.ceil(Math.max(memory.config.cycle, memory.config.busCycle) / period);
  }

  begin(request: DrumRequest, time: number): void {
    this.request = request;
    this.succeeded = false;
    this.moved = 0;
    this.due = time;
    this.ask(request, time);
  }

  end(): void {
    this.request = null;
    this.requestTime = NO_REQUEST;
  }

  granted(time: number): void {
    const { request } = this;
    if (request === null || time > this.due + this.slack) return this.end();
    this.drum.moveWords(request, this.moved, this.moved + this.width, time);
    this.moved += this.width;
    this.due += this.period;
    this.succeeded = this.moved === request.words;
    if (this.succeeded) this.end();
    else this.ask(request, time);
  }

  /**
   * Alone and on time, the drum never waits, because a scenario whose memory cannot keep up is refused. So all
   * but the last few transfers before `time` need only be counted.
   */
  override skipAhead(time: number): void {
    const { request, period, width } = this;
    if (request === null || this.requestTime !== this.due || this.drum.sink !== null) return;
    const dueInTime = Math.ceil((time - this.due) / period);
    const transfers =
      Math.min(dueInTime, Math.floor((request.words - this.moved) / width)) - this.overlapping;
    if (transfers < 4 || width !== this.memory.config.busWidth || !this.memory.boxes.allFreeAt(this.due))
      return;
    this.memory.boxes.countRun(this.address, transfers);
    this.drum.moveWords(request, this.moved, this.moved + transfers * width, this.due);
    this.transfers += transfers;
    this.words += transfers * width;
    this.moved += transfers * width;
    this.due += transfers * period;
    this.ask(request, this.due);
  }

  private ask(request: DrumRequest, earliest: number): void {
    const { busWidth } = this.memory.config;
    this.address = request.address + this.moved;
    this.width = Math.min(busWidth - (this.address & (busWidth - 1)), request.words - this.moved);
    this.requestTime = this.due > earliest ? this.due : earliest;
  }
}
