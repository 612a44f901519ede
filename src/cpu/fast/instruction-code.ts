// The pieces of source text that carry an instruction through the same steps as Processor does. What an opcode
// means is not repeated here: the pieces call the functions of the instruction table.
//
// The generated code works in normal and user mode. It is the body of a loop named `run`, with these variables:
//   r        the registers            word   the instruction, or -1 before its fetch
//   done     instructions completed   chain  the latest word of its indirect chain, and depth, their number
//   address  its effective address    m      its operand, or -1 before that is read
//   at       the physical address of the latest reference
import { type Instruction, POP_CYCLES } from '../instructions.js';
import { type Shift, SHIFTS } from '../shifts.js';
import { INDEX_BIT, INDIRECT_BIT } from '../word.js';
import type { MemoryCode } from './memory-code.js';

/** Writes the code that sends control to the instruction at an address, which is given as code. */
export type GoTo = (address: string) => string;

/** Ends the loop between instructions, with nothing for the processor to do. */
export const PAUSE = '{ word = -1; paused = 1; break run; }';

/** The rest are left to the processor, once they have been fetched. */
export function isOrdinary({ special, privileged }: Instruction): boolean {
  return !privileged && (special === null || special === 'shift');
}

export function fetchCode(memory: MemoryCode, p: string): string {
  return `word = -1; ${memory.reference(p, false)} word = words[at]; chain = word; depth = 0; m = -1;`;
}

/** @param known the instruction word, if that is fixed: only the steps that it needs are then written */
export function addressCode(memory: MemoryCode, known?: number): string {
  if (known !== undefined && (known & INDIRECT_BIT) === 0) {
    return `address = (${known}${known & INDEX_BIT ? ' + r.x' : ''}) & ADDRESS_MASK;`;
  }
  const indexed = 'address = (chain + (r.x & -((chain & INDEX_BIT) !== 0))) & ADDRESS_MASK;';
  return `${indexed}
    if (chain & INDIRECT_BIT) for (;;) {
      if (depth === LONGEST_CHAIN) break run;
      ${memory.reference('address', false)} chain = words[at]; depth++;
      ${indexed}
      if ((chain & INDIRECT_BIT) === 0) break;
    }`;
}

export function operandCode(memory: MemoryCode): string {
  return `${memory.reference('address', false)} m = words[at];`;
}

/**
 * What follows an instruction's references. Unless it skips or jumps, control runs off the end.
 * @param shifts for a shift, the kinds that it may turn out to be
 */
export function effectCode(
  memory: MemoryCode,
  instruction: Instruction,
  goTo: GoTo,
  shifts: readonly Shift[] = SHIFTS,
): string {
  const { name, opcode, operand, store, apply, skip, jump, takenCycles } = instruction;
  const spare = instruction.cycles - 1 - Number(operand === 'word') - Number(store !== null);
  const finish = (cycles: number | string): string => `${memory.spend(String(cycles))} done++;`;
  if (instruction.special === 'shift') {
    const kinds = shifts
      .filter((shift) => shift.opcode === opcode)
      .map(
        (shift) => `case ${shift.kind}: m = shift${shift.name}.move(r, address & SHIFT_COUNT_MASK); break;`,
      );
    return `switch ((chain >> SHIFT_KIND_SHIFT) & 7) { ${kinds.join(' ')} default: break run; }
      ${finish(`${spare} + extraShiftCycles(m)`)}`;
  }
  const call = (part: string): string =>
    `${name}.${part}(r, ${{ instruction: 'word', address: 'address', word: 'm' }[operand]})`;
  return [
    instruction.testsTarget && memory.testTarget('address'),
    store && `words[at] = ${call('store')};`,
    apply && `${call('apply')};`,
    skip && `if (${call('skip')}) { ${finish(spare + takenCycles)} ${goTo('r.p + 2')} }`,
    jump && `at = ${call('jump')}; if (at !== NO_JUMP) { ${finish(spare + takenCycles)} ${goTo('at')} }`,
    finish(spare),
  ]
    .filter(Boolean)
    .join('\n');
}

/** A programmed operator, after its fetch. */
export function operatorCode(memory: MemoryCode, goTo: GoTo): string {
  return `if (word & USER_BIT) break run;
    ${memory.reference('0', true)} words[at] = operatorLinkWord(r); r.ov = 0;
    ${memory.spend(String(POP_CYCLES - 2))} done++; ${goTo('POP_TABLE + opcodeOf(word)')}`;
}
