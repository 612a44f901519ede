// Main memory: its words, and the ports that compete for its boxes and buses.
//
// No event is set for a memory cycle. The ports' requests wait here until someone needs to know the state at
// some time, and are then granted in time order, merged with the events. At one time the order is: events, then
// grants by the arbitration rule.
import { Arena } from '../core/arena.js';
import type { EventQueue } from '../core/event-queue.js';
import { Boxes, type MemoryConfig } from './boxes.js';
import { NO_REQUEST, type Port } from './port.js';

/** In memory cycles. For less, getting into generated code and out costs more than it saves. */
const LEAST_BULK = 32;

export class MemorySystem {
  readonly words: Int32Array;
  readonly boxes: Boxes;
  /** In order of priority. */
  readonly ports: Port[] = [];
  /** The earliest request of any port. */
  nextRequest = NO_REQUEST;

  /** Makes as many as it can of the grants before a time, and before the next event, faster than `stepBefore` does. */
  grantInBulk: ((limit: number) => void) | null = null;

  private readonly takesTurns: boolean;

  /**
   * @param end the time at which the run stops: nothing is granted from then on
   * @param shortcuts whether a port that is alone may skip ahead; the result is the same either way
   */
  constructor(
    readonly config: MemoryConfig,
    readonly events: EventQueue,
    readonly end: number,
    private readonly shortcuts = true,
    readonly arena = Arena.NONE,
  ) {
    this.words = arena.table(Int32Array, config.words);
    this.boxes = new Boxes(config, arena);
    this.takesTurns = config.priority === 'round-robin';
  }

  /** @param io the drum, then the channels */
  connect(cpu: Port, io: readonly Port[]): void {
    this.ports.push(...(this.config.priority === 'cpu' ? [cpu, ...io] : [...io, cpu]));
    this.noteRequests();
  }

  /** The time before which nothing happens unless the CPU makes it happen. */
  get quietUntil(): number {
    const next = this.nextRequest < this.events.nextTime ? this.nextRequest : this.events.nextTime;
    return next < this.end ? next : this.end;
  }

  /** A port that is starved may have asked long ago. */
  get nextGrantAtEarliest(): number {
    return Math.max(this.nextRequest, this.boxes.busFree[this.boxes.nextBus]);
  }

  /** Runs the events up to `time` and the grants before it, leaving a request at `time` to compete with the CPU's. */
  catchUp(time: number): void {
    if (time < this.events.nextTime && time <= this.nextRequest) return;
    const limit = Math.min(time, this.end);
    do {
      if (this.shortcuts && this.nextRequest < limit) this.skipAhead(limit);
    } while (this.stepBefore(limit));
  }

  /** Runs the next event or grant. False if there is none in time. */
  stepBefore(limit: number): boolean {
    const { ports, boxes, events } = this;
    let winner = ports[0];
    let grant = Infinity;
    for (let i = 0; i < ports.length; i++) {
      const port = ports[i];
      if (port.requestTime > grant || port.requestTime === NO_REQUEST) continue;
      const earliest = boxes.earliestGrant(port.address, port.requestTime);
      if (earliest < grant || (earliest === grant && this.takesTurns && port.lastGrant < winner.lastGrant)) {
        winner = port;
        grant = earliest;
      }
    }
    if (events.nextTime <= grant && events.nextTime <= limit) {
      events.runNext();
    } else if (grant < limit) {
      this.grant(winner, winner.address, winner.width, winner.requestTime, grant);
      winner.granted(grant);
    } else {
      return false;
    }
    this.noteRequests();
    return true;
  }

  /** Gives a box and a bus to a port, and counts it. */
  grant(port: Port, address: number, width: number, requested: number, time: number): void {
    this.boxes.occupy(address, time);
    port.lastGrant = time;
    port.transfers++;
    port.words += width;
    if (time > requested) {
      port.conflicts++;
      port.waitTime += time - requested;
    }
  }

  /** To be called when a port's request changes other than in an event or a grant. */
  noteRequests(): void {
    let next = NO_REQUEST;
    for (let i = 0; i < this.ports.length; i++) {
      if (this.ports[i].requestTime < next) next = this.ports[i].requestTime;
    }
    this.nextRequest = next;
  }

  private skipAhead(limit: number): void {
    const until = Math.min(limit, this.events.nextTime);
    let asking = 0;
    let lone = this.ports[0];
    for (let i = 0; i < this.ports.length; i++) {
      if (this.ports[i].requestTime === NO_REQUEST) continue;
      asking++;
      lone = this.ports[i];
    }
    if (asking === 1 && lone.skipAhead) lone.skipAhead(until);
    else if (until - this.nextGrantAtEarliest > LEAST_BULK * this.config.cycle) this.grantInBulk?.(until);
  }
}
