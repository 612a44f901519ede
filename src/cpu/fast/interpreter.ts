// One loop that runs any program. It counts the uses of each address, and pauses on a jump to one where a translation
// can take over. At a step that it cannot take, it leaves the instruction half done for the processor.
import { breakOf } from '../../core/wasm/calls.js';
import type { RoutineText } from '../../core/wasm/routine.js';
import { type Instruction, INSTRUCTIONS } from '../instructions.js';
import { MEANINGS } from './meanings.js';
import type { Exits, Site } from './site.js';
import { NONE } from './steps.js';

/** The rest are left to the processor, once they have been fetched. */
export function isOrdinary({ special, privileged }: Instruction): boolean {
  return !privileged && (special === null || special === 'shift');
}

type Property = (instruction: Instruction) => boolean;

/** A test of `opcode` that holds for just these instructions: a bit of one of two masks. */
function isAmong(holds: Property): string {
  const mask = (first: number): number =>
    INSTRUCTIONS.slice(first, first + 32).reduce(
      (bits, instruction, i) => (!instruction.privileged && holds(instruction) ? bits | (1 << i) : bits),
      0,
    );
  return `((${mask(0)} ^ (${mask(0) ^ mask(32)} & -(opcode >> 5))) >> opcode) & 1`;
}

function effectOf({ opcode, operand, special }: Instruction): string {
  if (special === 'shift') return `shiftBy(site, INSTRUCTIONS[${opcode}], r.p, underway.chain, address)`;
  const m = { instruction: 'underway.word', address: 'address', word: 'underway.m' }[operand];
  return `carryOut(site, INSTRUCTIONS[${opcode}], r.p, ${m}, at, exits)`;
}

function effects(holds: Property): string {
  const cases = INSTRUCTIONS.filter((instruction) => isOrdinary(instruction) && holds(instruction)).map(
    (instruction) => `case ${instruction.opcode}: ${effectOf(instruction)}; break;`,
  );
  return `switch (opcode) { ${cases.join('\n')} default: leave(); }`;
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
        if (${isAmong(({ operand }) => operand === 'instruction')}) {
          ${effects(({ operand }) => operand === 'instruction')}
          break ranOn;
        }
        if (!(${isAmong(() => true)})) leave();
        address = followChain(site);
        if (opcode === ${INSTRUCTIONS.findIndex(({ special }) => special === 'execute')}) {
          if (underway.executions === LONGEST_CHAIN) leave();
          underway.word = readWord(site, address);
          underway.executions++;
          continue;
        }
        if (${isAmong(({ operand }) => operand === 'word')}) underway.m = readWord(site, address);
        if (${isAmong(({ store }) => store !== null)}) {
          at = locate(site, address, true, false, progress.logged);
          ${effects(({ store }) => store !== null)}
        } else ${effects(({ operand, store }) => operand !== 'instruction' && store === null)}
        break ranOn;
      }
      if (site.entries[orders.profile + r.p]) { underway.word = NONE; orders.paused = 1; leave(); }
    }
  }`;

export function interpreterText(site: Site): RoutineText {
  const moved = breakOf('moved');
  const exits: Exits = { skipped: moved, jumped: moved, likely: NONE, jumpedAsLikely: moved };
  const { r, progress, underway, orders } = site;
  return { source: SOURCE, library: MEANINGS, given: { site, exits, r, progress, underway, orders } };
}
