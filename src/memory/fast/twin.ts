// A port's twin is what generated code has in its place: its state, in the arena, and what it does when it is granted.
import type { DrawnAhead } from '../../core/drawn-ahead.js';
import { recordsOf } from '../../core/wasm/record.js';
import type { Port } from '../port.js';

/** The fields of Port. The counts start from 0 at each loading. */
export const newPortState = recordsOf(
  ['address', 'width', 'transfers', 'conflicts'],
  ['requestTime', 'lastGrant', 'waitTime', 'words'],
);

export interface Twin {
  readonly state: ReturnType<typeof newPortState>;
  /** The numbers that a grant takes, if any. */
  readonly drawn: DrawnAhead | null;
  /** Does what Port.granted does. It is compiled, so it has the twin only as an argument. */
  granted(twin: this, time: number): void;
  /** Copies the port into the twin. Returns the most grants that it can have before the next event. */
  load(): number;
  /** Copies the twin back. */
  save(): void;
}

export function loadPort(port: Port, state: Twin['state']): void {
  state.address = port.address;
  state.width = port.width;
  state.requestTime = port.requestTime;
  state.lastGrant = port.lastGrant;
  state.waitTime = state.transfers = state.words = state.conflicts = 0;
}

export function savePort(state: Twin['state'], port: Port): void {
  port.address = state.address;
  port.width = state.width;
  port.requestTime = state.requestTime;
  port.lastGrant = state.lastGrant;
  port.waitTime += state.waitTime;
  port.transfers += state.transfers;
  port.words += state.words;
  port.conflicts += state.conflicts;
}
