// Random numbers that are drawn before they are needed, so that generated code can take them too.
import type { Arena } from './arena.js';

/** It is even, so that numbers which are taken in pairs never straddle two batches. */
const BATCH = 4096;

export interface DrawnAhead {
  readonly numbers: Float64Array;
  /** One element: how many of them have been taken. */
  readonly taken: Int32Array;
  readonly draw: (place: number) => number;
}

/** @param draw is given the number's place in its batch */
export function drawnAhead(arena: Arena, draw: (place: number) => number): DrawnAhead {
  return {
    numbers: arena.table(Float64Array, BATCH),
    taken: arena.copy(Int32Array, Int32Array.of(BATCH)),
    draw,
  };
}

export const DRAWN_AHEAD_BYTES = 8 * BATCH + 8;

export function isUsedUp(drawn: DrawnAhead): boolean {
  return drawn.taken[0] === drawn.numbers.length;
}

/** There must be one left. */
export function takeDrawn(drawn: DrawnAhead): number {
  drawn.taken[0]++;
  return drawn.numbers[drawn.taken[0] - 1];
}

/** Draws the next batch, if this one is used up. */
export function replenish(drawn: DrawnAhead): void {
  if (!isUsedUp(drawn)) return;
  const { numbers, draw } = drawn;
  for (let place = 0; place < numbers.length; place++) numbers[place] = draw(place);
  drawn.taken[0] = 0;
}
