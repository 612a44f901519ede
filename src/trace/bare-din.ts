// din exactly as programs write it: `2 401ab70`. This loop sets the speed of a cache study, so it takes two digits
// at a step. Any other line is left to the general reader.
import { type Accesses, BATCH_SIZE } from './accesses.js';
import { DIGIT } from './digits.js';
import { NEWLINE } from './text-window.js';

/** A label, a space, sixteen digits, and the two bytes after them. */
const REACH = 20;

/** Adds lines to the batch for as long as they are bare, and returns where it stopped. Lines end at `limit`. */
export type BareDinReader = (start: number, limit: number) => number;

/** The loop closes over all that it uses, which lets the compiler build the arrays' places and lengths into it. */
export function bareDinReader(view: DataView, batch: Accesses): BareDinReader {
  const DIGIT_THEN_END = 0x100;
  const END = 0x200;
  const OTHER = 0x400;
  /** What two bytes hold, the first in the low half: two digits' value, DIGIT_THEN_END plus one's, END or OTHER. */
  const pairs = new Uint16Array(1 << 16).fill(OTHER);
  for (let second = 0; second < 256; second++) pairs[NEWLINE | (second << 8)] = END;
  const digits = [...DIGIT.keys()].filter((byte) => DIGIT[byte] < 16);
  for (const first of digits) {
    pairs[first | (NEWLINE << 8)] = DIGIT_THEN_END | DIGIT[first];
    for (const second of digits) pairs[first | (second << 8)] = (DIGIT[first] << 4) | DIGIT[second];
  }
  const { kind, low, high } = batch;
  const room = BATCH_SIZE;
  const newline = NEWLINE;

  /** Six to eight digits, as nearly all addresses have, with no loop over them. */
  const readUsualLines = (from: number, stop: number): number => {
    let start = from | 0;
    let count = batch.count | 0;
    for (const end = stop | 0; start < end && count < room; count++) {
      const first = view.getInt32(start, true);
      const second = view.getInt32((start + 4) | 0, true);
      const third = view.getInt32((start + 8) | 0, true);
      const label = (first & 0xffff) ^ 0x2030;
      const top = pairs[first >>> 16];
      const upper = pairs[second & 0xffff];
      const lower = pairs[second >>> 16];
      const last = pairs[third & 0xffff];
      if (label > 2 || (top | upper | lower) >= DIGIT_THEN_END) break;
      const six = (top << 16) | (upper << 8) | lower;
      if (last < DIGIT_THEN_END) {
        if (((third >> 16) & 0xff) !== newline) break;
        low[count] = (six << 8) | last;
        start = (start + 11) | 0;
      } else if (last < END) {
        low[count] = (six << 4) | (last & 15);
        start = (start + 10) | 0;
      } else if (last === END) {
        low[count] = six;
        start = (start + 9) | 0;
      } else break;
      kind[count] = label;
      high[count] = 0;
    }
    batch.count = count;
    return start;
  };

  /** Returns `start` if the line is not bare. */
  const readAnyLine = (start: number): number => {
    const label = view.getUint16(start, true) ^ 0x2030;
    let at = start + 2;
    let pair = pairs[view.getUint16(at, true)];
    if (label > 2 || pair === END) return start;
    let lowHalf = 0;
    let highHalf = 0;
    for (; pair < DIGIT_THEN_END && at < start + 18; pair = pairs[view.getUint16((at += 2), true)]) {
      highHalf = (highHalf << 8) | (lowHalf >>> 24);
      lowHalf = (lowHalf << 8) | pair;
    }
    if (pair !== END) {
      if (pair === OTHER || at === start + 18) return start;
      highHalf = (highHalf << 4) | (lowHalf >>> 28);
      lowHalf = (lowHalf << 4) | (pair & 15);
      at++;
    }
    const index = batch.count++;
    kind[index] = label;
    low[index] = lowHalf;
    high[index] = highHalf;
    return at + 1;
  };

  return (from, limit) => {
    const stop = Math.min(limit, view.byteLength - REACH);
    for (let start = from; ;) {
      const unusual = readUsualLines(start, stop);
      if (unusual >= stop || batch.count === room) return unusual;
      start = readAnyLine(unusual);
      if (start === unusual) return start;
    }
  };
}
