// The rotating drum's way into memory. It holds how far the current sector's transfer has come.
//
// A bus-width falls due every `period`. The buffer lets it be served up to `buffer` periods late, and a gap of
// that length ends the sector, so the last word too can be late and still be in by the sector's end.
import type { Arena } from '../core/arena.js';
import type { Twin } from '../memory/fast/twin.js';
import type { MemorySystem } from '../memory/memory-system.js';
import { NO_REQUEST, Port } from '../memory/port.js';
import { drumTwin } from './drum-twin.js';
import type { Drum, DrumRequest } from './drum.js';

export class DrumPort extends Port {
  /** Whether every word of the sector was served in time. */
  succeeded = false;
  due = 0;
  readonly slack: number;

  private request: DrumRequest | null = null;
  private moved = 0;
  /** How long a transfer holds its box or its bus. */
  private readonly hold: number;

  constructor(
    private readonly drum: Drum,
    private readonly memory: MemorySystem,
    readonly period: number,
  ) {
    super('drum');
    this.slack = drum.config.buffer * period;
    this.hold = Math.max(memory.config.cycle, memory.config.busCycle);
  }

  get wordsLeft(): number {
    return this.request === null ? 0 : this.request.words - this.moved;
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
    this.advance(request, this.width, this.period);
  }

  /**
   * Alone and on time, the drum never waits, because a scenario whose memory cannot keep up is refused. So all but
   * the last few transfers before `time` need only be counted, and those too if they are over by then.
   */
  override skipAhead(time: number): void {
    const { request, period, width, memory } = this;
    if (request === null || this.requestTime !== this.due || this.drum.sink !== null) return;
    const due = Math.min(
      Math.ceil((time - this.due) / period),
      Math.floor((request.words - this.moved) / width),
    );
    const transfers =
      this.due + (due - 1) * period + this.hold <= time ? due : due - Math.ceil(this.hold / period);
    if (transfers < 2 || width !== memory.config.busWidth || memory.boxes.allFreeFrom > this.due) return;
    memory.boxes.countRun(this.address, transfers);
    this.transfers += transfers;
    this.words += transfers * width;
    this.lastGrant = this.due + (transfers - 1) * period;
    this.advance(request, transfers * width, transfers * period);
    memory.noteRequests();
  }

  twin(arena: Arena): Twin {
    return drumTwin(this, this.memory.config.busWidth, arena);
  }

  /** Moves the words whose transfers were granted to the twin. */
  catchUpWithTwin(wordsLeft: number, due: number): void {
    const { request } = this;
    const hasStopped = this.requestTime === NO_REQUEST;
    if (request !== null) this.advance(request, this.wordsLeft - wordsLeft, due - this.due);
    if (hasStopped) this.end();
  }

  /** Moves the words that have been granted since it last asked, and asks for the next. */
  private advance(request: DrumRequest, words: number, time: number): void {
    this.drum.moveWords(request, this.moved, this.moved + words, this.lastGrant);
    this.moved += words;
    this.due += time;
    this.succeeded = this.moved === request.words;
    if (this.succeeded) this.end();
    else this.ask(request, this.lastGrant);
  }

  private ask(request: DrumRequest, earliest: number): void {
    const { busWidth } = this.memory.config;
    this.address = request.address + this.moved;
    this.width = Math.min(busWidth - (this.address & (busWidth - 1)), request.words - this.moved);
    this.requestTime = this.due > earliest ? this.due : earliest;
  }
}
