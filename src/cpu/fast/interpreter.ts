// One loop that runs any program: Processor's steps laid out flat, with the memory's own accounting in line. Each
// kind of reference is written once, not once for each opcode, because the loop's size is its compile time.
import { type Instruction, INSTRUCTIONS } from '../instructions.js';
import {
  addressCode,
  effectCode,
  fetchCode,
  isOrdinary,
  operandCode,
  operatorCode,
  PAUSE,
} from './instruction-code.js';
import type { MemoryCode } from './memory-code.js';

/** A test of `opcode` that holds for just these instructions: a bit of one of two masks. */
function isAmong(holds: (instruction: Instruction) => boolean): string {
  const mask = (first: number): number =>
    INSTRUCTIONS.slice(first, first + 32).reduce(
      (bits, instruction, i) => (isOrdinary(instruction) && holds(instruction) ? bits | (1 << i) : bits),
      0,
    );
  return `(((${mask(0)} ^ (${mask(0) ^ mask(32)} & -(opcode >> 5))) >> opcode) & 1)`;
}

/** It counts the uses of each address, and pauses on a jump to one where the program's translation can take over. */
export function interpreterCode(memory: MemoryCode): string {
  const goTo = (address: string): string =>
    `r.p = (${address}) & ADDRESS_MASK; if (entries[profile + r.p]) ${PAUSE} continue;`;
  const effects = (holds: (instruction: Instruction) => boolean): string => {
    const cases = INSTRUCTIONS.filter((instruction) => isOrdinary(instruction) && holds(instruction)).map(
      (instruction) => `case ${instruction.opcode}: ${effectCode(memory, instruction, goTo)} break;`,
    );
    return `switch (opcode) { ${cases.join('\n')} default: break run; }`;
  };
  return `
    if (done >= budget) ${PAUSE}
    ${fetchCode(memory, 'r.p')}
    heat[profile + r.p]++;
    if (word & POP_BIT) { ${operatorCode(memory, goTo)} }
    const opcode = opcodeOf(word);
    if (${isAmong(({ operand }) => operand !== 'instruction')}) {
      ${addressCode(memory)}
      if (${isAmong(({ operand }) => operand === 'word')}) { ${operandCode(memory)} }
      if (${isAmong(({ store }) => store !== null)}) {
        ${memory.reference('address', true)}
        ${effects(({ store }) => store !== null)}
      } else ${effects(({ operand, store }) => operand !== 'instruction' && store === null)}
    } else ${effects(({ operand }) => operand === 'instruction')}
    r.p = (r.p + 1) & ADDRESS_MASK;`;
}
