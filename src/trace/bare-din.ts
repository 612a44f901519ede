// din exactly as programs write it: `2 401ab70`. This loop sets the speed of a cache study, so it takes four bytes
// at a load and two digits at a step. Any other line is left to the general reader.
import { type Accesses, BATCH_SIZE } from './accesses.js';
import { DIGIT } from './digits.js';
import { NEWLINE, type TextWindow } from './text-window.js';

const DIGIT_THEN_END = 0x100;
const END = 0x200;
const OTHER = 0x400;

/** What two bytes hold: the value of two digits, DIGIT_THEN_END plus the value of one, END or OTHER. */
const PAIR = new Uint16Array(1 << 16).fill(OTHER).fill(END, NEWLINE << 8, (NEWLINE + 1) << 8);
const digitBytes = [...DIGIT.keys()].filter((byte) => DIGIT[byte] < 16);
for (const first of digitBytes) {
  PAIR[(first << 8) | NEWLINE] = DIGIT_THEN_END | DIGIT[first];
  for (const second of digitBytes) PAIR[(first << 8) | second] = (DIGIT[first] << 4) | DIGIT[second];
}

/** A label, a space, sixteen digits, and the last load of four bytes. */
const REACH = 22;

/** Adds lines to the batch for as long as they are bare. Whole lines end at `limit`. */
export function readBareDin(text: TextWindow, limit: number, batch: Accesses): void {
  const { view } = text;
  const { kind, low, high } = batch;
  const stop = Math.min(limit, view.byteLength - REACH) | 0;
  const room = BATCH_SIZE;
  let start = text.start | 0;
  let count = batch.count | 0;
  while (start < stop && count < room) {
    const opening = view.getUint16(start);
    const label = (opening >> 8) - 0x30;
    if (label >>> 0 > 2 || (opening & 0xff) !== 0x20) break;
    let at = start + 2;
    let lowHalf = 0;
    let highHalf = 0;
    let word = view.getInt32(at);
    let pair = PAIR[word >>> 16];
    let second = PAIR[word & 0xffff];
    if (pair === END) break;
    while ((pair | second) < DIGIT_THEN_END && at < start + 18) {
      highHalf = (highHalf << 16) | (lowHalf >>> 16);
      lowHalf = (lowHalf << 16) | (pair << 8) | second;
      word = view.getInt32((at += 4));
      pair = PAIR[word >>> 16];
      second = PAIR[word & 0xffff];
    }
    if (pair < DIGIT_THEN_END) {
      highHalf = (highHalf << 8) | (lowHalf >>> 24);
      lowHalf = (lowHalf << 8) | pair;
      pair = second;
      at += 2;
    }
    if (pair >> 8 === DIGIT_THEN_END >> 8) {
      highHalf = (highHalf << 4) | (lowHalf >>> 28);
      lowHalf = (lowHalf << 4) | (pair & 15);
      at++;
    } else if (pair !== END) break;
    if (at > start + 18) break;
    kind[count] = label;
    low[count] = lowHalf;
    high[count++] = highHalf;
    start = at + 1;
  }
  text.line += count - batch.count;
  text.start = start;
  batch.count = count;
}
