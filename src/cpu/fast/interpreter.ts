// One loop that runs any program. It counts the uses of each address, and pauses on a jump to one where a translation
// can take over. At a step that it cannot take, it leaves the instruction half done for the processor.
import type { Arena } from '../../core/arena.js';
import { breakOf } from '../../core/wasm/calls.js';
import type { RoutineText } from '../../core/wasm/routine.js';
import { type Instruction, INSTRUCTIONS, LONGEST_CHAIN } from '../instructions.js';
import { MEANINGS } from './meanings.js';
import type { Exits, Site } from './site.js';
import { NONE } from './steps.js';

/** The rest are left to the processor, once they have been fetched. */
export function isOrdinary({ special, privileged }: Instruction): boolean {
  return !privileged && (special === null || special === 'shift');
}

/** A longer chain of EXUs is left to the processor. */
const MOST_EXECUTIONS = 2;

/** Of one instruction: each word of a chain of EXUs has its own indirect words. */
export const MOST_REFERENCES = (MOST_EXECUTIONS + 1) * (LONGEST_CHAIN + 1) + 2;

// What an opcode needs, as bits. One that needs none of them is the processor's.
const [NO_ADDRESS, ADDRESS, OPERAND, STORE_TO, EXECUTION] = [1, 2, 4, 8, 16];

function needsOf(instruction: Instruction): number {
  const { operand, store, special } = instruction;
  if (special === 'execute') return ADDRESS | EXECUTION;
  if (!isOrdinary(instruction)) return 0;
  if (operand === 'instruction') return NO_ADDRESS;
  return ADDRESS | (operand === 'word' ? OPERAND : 0) | (store ? STORE_TO : 0);
}

function effectOf({ opcode, operand, special }: Instruction): string {
  if (special === 'shift') return `shiftBy(site, INSTRUCTIONS[${opcode}], r.p, underway.chain, address)`;
  const m = { instruction: 'underway.word', address: 'address', word: 'underway.m' }[operand];
  return `carryOut(site, INSTRUCTIONS[${opcode}], r.p, ${m}, at, exits)`;
}

/** The choice among the opcodes that have just these needs. */
function effects(...needs: number[]): string {
  const cases = INSTRUCTIONS.filter((instruction) => needs.includes(needsOf(instruction))).map(
    (instruction) => `case ${instruction.opcode}: ${effectOf(instruction)}; break ranOn;`,
  );
  return `switch (opcode) { ${cases.join('\n')} } leave();`;
}

// Each kind of reference is written once, not once for each opcode, because the loop's size is its compile time.
const SOURCE = `
  let address = 0;
  let at = 0;
  orders.paused = 0;
  run: for (;;) {
    underway.word = NONE;
    if (progress.done >= progress.budget) { orders.paused = 1; leave(); }
    underway.word = readWord(site, r.p);
    underway.executions = 0;
    site.heat[orders.profile + r.p]++;
    ranOn: {
      moved: for (;;) {
        underway.chain = underway.word; underway.depth = 0; underway.m = NONE;
        if (underway.word & POP_BIT) {
          if (underway.word & USER_BIT) leave();
          callOperator(site, underway.word, false, progress.logged, exits);
        }
        const opcode = opcodeOf(underway.word);
        const needs = needsByOpcode[opcode];
        if ((needs & ${ADDRESS}) === 0) { ${effects(NO_ADDRESS)} }
        address = followChain(site);
        if (needs & ${OPERAND}) {
          underway.m = readWord(site, address);
          if ((needs & ${STORE_TO}) === 0) { ${effects(ADDRESS | OPERAND)} }
        } else if (needs === ${ADDRESS}) { ${effects(ADDRESS)} }
        if (needs & ${STORE_TO}) {
          at = locate(site, address, true, false, progress.logged);
          ${effects(ADDRESS | STORE_TO, ADDRESS | OPERAND | STORE_TO)}
        }
        if (underway.executions === ${MOST_EXECUTIONS}) leave();
        underway.word = readWord(site, address);
        underway.executions++;
      }
      if (site.entries[orders.profile + r.p]) { underway.word = NONE; orders.paused = 1; leave(); }
    }
  }`;

export function interpreterText(site: Site, arena: Arena): RoutineText {
  const needsByOpcode = arena.copy(Uint8Array, Uint8Array.from(INSTRUCTIONS, needsOf));
  const moved = breakOf('moved');
  const exits: Exits = { skipped: moved, jumped: moved, likely: NONE, jumpedAsLikely: moved };
  const { r, progress, underway, orders } = site;
  return {
    source: SOURCE,
    library: MEANINGS,
    given: { site, exits, needsByOpcode, r, progress, underway, orders },
  };
}
