// One loop that runs any program: Processor's steps laid out flat for each opcode, with the memory's own
// accounting in line.
import { INSTRUCTIONS } from '../instructions.js';
import {
  effectCode,
  fetchCode,
  isOrdinary,
  operatorCode,
  PAUSE,
  referencesCode,
} from './instruction-code.js';
import type { MemoryCode } from './memory-code.js';

/** It counts the uses of each address, and pauses on a jump to one where the program's translation can take over. */
export function interpreterCode(memory: MemoryCode): string {
  const goTo = (address: string): string =>
    `r.p = (${address}) & ADDRESS_MASK; if (entries[profile + r.p]) ${PAUSE} continue;`;
  const cases = INSTRUCTIONS.filter(isOrdinary).map(
    (instruction) =>
      `case ${instruction.opcode}: ${referencesCode(memory, instruction)} ${effectCode(memory, instruction, goTo)} break;`,
  );
  return `
    if (done >= budget) ${PAUSE}
    ${fetchCode(memory, 'r.p')}
    heat[profile + r.p]++;
    switch ((word & ~(USER_BIT | INDEX_BIT)) >> OPCODE_SHIFT) {
      ${cases.join('\n')}
      default:
        if ((word & POP_BIT) === 0) break run;
        ${operatorCode(memory, goTo)}
    }
    r.p = (r.p + 1) & ADDRESS_MASK;`;
}
