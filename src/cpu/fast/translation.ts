// Turns a program's hottest instructions into one loop, in which nothing is decoded.
//
// 940 code changes itself, and its pages come and go, so the loop trusts nothing: it makes every fetch, and
// compares the word with the one that it was written for. A word that differs goes to the processor.
import { INSTRUCTIONS, POP_TABLE } from '../instructions.js';
import { SHIFTS, shiftFor } from '../shifts.js';
import { ADDRESS_MASK, INDEX_BIT, INDIRECT_BIT, opcodeOf, POP_BIT } from '../word.js';
import {
  effectCode,
  fetchCode,
  type GoTo,
  isOrdinary,
  operatorCode,
  PAUSE,
  addressCode,
  operandCode,
} from './instruction-code.js';
import type { MemoryCode } from './memory-code.js';

/** In instructions. It may run this many past its budget. Compile time grows faster than the length. */
export const LONGEST_TRANSLATION = 128;

/** The words to translate, by address. */
export type HotCode = ReadonlyMap<number, number>;

/** @param starts the addresses where it may be entered; `entries` must hold each one's place in this list, from 1 */
export function translationCode(memory: MemoryCode, code: HotCode, starts: readonly number[]): string {
  const goTo = (address: string): string => `r.p = (${address}) & ADDRESS_MASK; continue;`;
  const cases = [...code]
    .sort(([a], [b]) => a - b)
    .map(
      ([p, word]) => `
        ${starts.includes(p) ? `case ${starts.indexOf(p) + 1}:` : ''}
        r.p = ${p}; ${fetchCode(memory, String(p))}
        if (word !== ${word}) break run;
        word = ${word}; chain = word;
        ${instructionCode(memory, word, goTo)}
        ${code.has(p + 1) ? '' : goTo(String(p + 1))}`,
    );
  return `if (done >= budget) ${PAUSE}
    switch (entries[profile + r.p]) { ${cases.join('\n')} default: ${PAUSE} }`;
}

function instructionCode(memory: MemoryCode, word: number, goTo: GoTo): string {
  if (word & POP_BIT) return operatorCode(memory, goTo);
  const instruction = INSTRUCTIONS[opcodeOf(word)];
  if (!isOrdinary(instruction)) return 'break run;';
  const shifts = SHIFTS.filter(
    (shift) => word & INDIRECT_BIT || shift === shiftFor(instruction.opcode, word),
  );
  return [
    instruction.operand === 'instruction' ? '' : addressCode(memory, word),
    instruction.operand === 'word' ? operandCode(memory) : '',
    instruction.store ? memory.reference('address', true) : '',
    effectCode(memory, instruction, goTo, shifts),
  ].join(' ');
}

/**
 * The addresses that control is likely to come to other than from the word before. Missing one costs only time:
 * the interpreter takes over until the next jump.
 */
export function likelyStarts(code: HotCode): number[] {
  const likely = new Set<number>();
  for (const [p, word] of code) {
    const { skip, jump, store } = INSTRUCTIONS[opcodeOf(word)];
    if (!code.has(p - 1)) likely.add(p);
    if (word & POP_BIT) {
      likely.add(POP_TABLE + opcodeOf(word)).add(p + 1);
    } else if (skip) {
      likely.add(p + 2);
    } else if (jump) {
      likely.add(p + 1);
      if ((word & (INDEX_BIT | INDIRECT_BIT)) === 0) likely.add((word & ADDRESS_MASK) + (store ? 1 : 0));
    }
  }
  return [...likely].filter((p) => code.has(p));
}
