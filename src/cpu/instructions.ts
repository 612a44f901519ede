// What each opcode means and costs. The processor, the assembler and the disassembler all read this table.
// Only the 1.75 us cycle and the two-cycle add are published figures; the other counts are this model's own.
import { addToA, addWithCarry, compareExponents, divide, multiply, sum } from './arithmetic.js';
import { linkWord, savedOverflow } from './link.js';
import { changeOverflow, changeRegisters } from './register-change.js';
import type { Registers } from './registers.js';
import { ADDRESS_MASK, INDIRECT_BIT, SIGN_BIT, signed, USER_BIT, WORD_MASK } from './word.js';

/** What an instruction works on, which is the `m` that its functions are given. */
export type Operand =
  /** The instruction word itself: no address is formed. */
  | 'instruction'
  /** The effective address, with its U bit. */
  | 'address'
  /** The word at the effective address. */
  | 'word';

/**
 * An instruction does, in order and where it has them: `store`, `apply`, `skip`, `jump`. So a store that
 * traps leaves the registers alone, but for the overflow that it has already found.
 */
export interface Instruction {
  readonly opcode: number;
  readonly name: string;
  /** With its fetch, and with no indirect word, skip or jump. */
  readonly cycles: number;
  readonly operand: Operand;
  /** The word to put at the effective address. */
  readonly store: ((r: Registers, m: number) => number) | null;
  readonly apply: ((r: Registers, m: number) => void) | null;
  readonly skip: ((r: Registers, m: number) => boolean) | null;
  /** Where to go, or NO_JUMP. A U bit in the result enters user mode from monitor mode. */
  readonly jump: ((r: Registers, m: number) => number) | null;
  /** What a skip or jump adds to `cycles` when it is taken. */
  readonly takenCycles: number;
  /** Whether the jump tests its target for access first. */
  readonly testsTarget: boolean;
  readonly privileged: boolean;
  /** What the processor's own sequencing does, for the few that the functions above cannot say. */
  readonly special: 'shift' | 'execute' | 'halt' | 'input-output' | 'unassigned' | null;
}

export const NO_JUMP = -1;
export const POP_CYCLES = 2;
/** Programmed operator n goes to this address + n. */
export const POP_TABLE = 0o100;
/** The most indirect words, and the most EXUs, that one instruction may chain. */
export const LONGEST_CHAIN = 32;

/** The SYSPOPs that the monitor serves. */
export const SYSTEM_CALLS = { BRS: 0o73, TCI: 0o74, TCO: 0o75 } as const;
/** `BRS 10` ends the job. */
export const BRS_EXIT = 10;

// Every entry has every field, in one order, so that the engine sees a single shape.
function define(
  opcode: number,
  name: string,
  cycles: number,
  operand: Operand,
  parts: Partial<Instruction>,
): Instruction {
  const takenCycles = parts.skip ? 1 : 0;
  const absent = { store: null, apply: null, skip: null, jump: null, special: null };
  return {
    opcode,
    name,
    cycles,
    operand,
    ...absent,
    takenCycles,
    testsTarget: false,
    privileged: false,
    ...parts,
  };
}

function loadAddress(r: Registers, address: number): void {
  const loaded = r.mode === 'monitor' ? ADDRESS_MASK | USER_BIT : ADDRESS_MASK;
  r.x = (r.x & ~loaded) | (address & loaded);
}

function countAndBranch(r: Registers, address: number): number {
  r.x = (r.x + 1) & WORD_MASK;
  return r.x & INDIRECT_BIT ? address : NO_JUMP;
}

/** The address after the one in `word`, with its U bit. */
export function after(word: number): number {
  return (word & USER_BIT) | ((word + 1) & ADDRESS_MASK);
}

const INPUT_OUTPUT = {
  EOM: 0o2,
  EOD: 0o6,
  MIY: 0o10,
  MIW: 0o12,
  POT: 0o13,
  YIM: 0o30,
  WIM: 0o32,
  PIN: 0o33,
  SKS: 0o40,
};

// prettier-ignore
const ASSIGNED: readonly Instruction[] = [
  define(0o76, 'LDA', 2, 'word', { apply: (r, m) => { r.a = m; } }),
  define(0o75, 'LDB', 2, 'word', { apply: (r, m) => { r.b = m; } }),
  define(0o71, 'LDX', 2, 'word', { apply: (r, m) => { r.x = m; } }),
  define(0o35, 'STA', 3, 'address', { store: (r) => r.a }),
  define(0o36, 'STB', 3, 'address', { store: (r) => r.b }),
  define(0o37, 'STX', 3, 'address', { store: (r) => r.x }),
  define(0o62, 'XMA', 3, 'word', { store: (r) => r.a, apply: (r, m) => { r.a = m; } }),
  define(0o77, 'EAX', 2, 'address', { apply: loadAddress }),

  define(0o55, 'ADD', 2, 'word', { apply: (r, m) => addToA(r, m, 0) }),
  define(0o54, 'SUB', 2, 'word', { apply: (r, m) => addToA(r, m ^ WORD_MASK, 1) }),
  define(0o57, 'ADC', 2, 'word', { apply: addWithCarry }),
  define(0o56, 'SUC', 2, 'word', { apply: (r, m) => addWithCarry(r, m ^ WORD_MASK) }),
  define(0o63, 'ADM', 3, 'word', { store: (r, m) => sum(r, m, r.a, 0) & WORD_MASK }),
  define(0o61, 'MIN', 3, 'word', { store: (r, m) => sum(r, m, 1, 0) & WORD_MASK }),
  define(0o60, 'SKR', 3, 'word', {
    store: (r, m) => sum(r, m, WORD_MASK, 0) & WORD_MASK,
    skip: (_, m) => ((m - 1) & SIGN_BIT) !== 0,
    takenCycles: 0,
  }),
  define(0o64, 'MUL', 4, 'word', { apply: multiply }),
  define(0o65, 'DIV', 10, 'word', { apply: divide }),
  define(0o14, 'ETR', 2, 'word', { apply: (r, m) => { r.a &= m; } }),
  define(0o16, 'MRG', 2, 'word', { apply: (r, m) => { r.a |= m; } }),
  define(0o17, 'EOR', 2, 'word', { apply: (r, m) => { r.a ^= m; } }),

  define(0o50, 'SKE', 2, 'word', { skip: (r, m) => r.a === m }),
  define(0o73, 'SKG', 2, 'word', { skip: (r, m) => signed(r.a) > signed(m) }),
  define(0o72, 'SKA', 2, 'word', { skip: (r, m) => (r.a & m) === 0 }),
  define(0o52, 'SKB', 2, 'word', { skip: (r, m) => (r.b & m) === 0 }),
  define(0o70, 'SKM', 2, 'word', { skip: (r, m) => ((r.a ^ m) & r.b) === 0 }),
  define(0o53, 'SKN', 2, 'word', { skip: (_, m) => m >= SIGN_BIT }),
  define(0o74, 'SKD', 2, 'word', { skip: compareExponents }),

  define(0o01, 'BRU', 1, 'address', { jump: (_, address) => address, testsTarget: true }),
  define(0o41, 'BRX', 2, 'address', { jump: countAndBranch, testsTarget: true, takenCycles: -1 }),
  define(0o43, 'BRM', 2, 'address', { store: linkWord, jump: (_, address) => after(address) }),
  define(0o51, 'BRR', 2, 'word', { apply: (r, m) => { r.ov |= savedOverflow(r, m); }, jump: (_, m) => after(m) }),
  define(0o11, 'BRI', 2, 'word', { apply: (r, m) => { r.ov = savedOverflow(r, m); }, jump: (_, m) => m, privileged: true }),

  define(0o20, 'NOP', 1, 'instruction', {}),
  define(0o22, 'OVF', 1, 'instruction', { skip: changeOverflow }),
  define(0o46, 'RCH', 1, 'instruction', { apply: changeRegisters }),
  define(0o66, 'RSH', 2, 'address', { special: 'shift' }),
  define(0o67, 'LSH', 2, 'address', { special: 'shift' }),
  // Reading M is the fetch of the instruction that it runs, and is counted there.
  define(0o23, 'EXU', 1, 'word', { special: 'execute' }),
  define(0o00, 'HLT', 1, 'instruction', { special: 'halt', privileged: true }),
  ...Object.entries(INPUT_OUTPUT).map(([name, opcode]) =>
    define(opcode, name, 1, 'instruction', { special: 'input-output', privileged: true })),
];

/** All 64 opcodes, in order. */
export const INSTRUCTIONS: readonly Instruction[] = Array.from(
  { length: 64 },
  (_, opcode) =>
    ASSIGNED.find((instruction) => instruction.opcode === opcode) ??
    define(opcode, `opcode ${opcode.toString(8).padStart(2, '0')}B`, 1, 'instruction', {
      special: 'unassigned',
      privileged: true,
    }),
);
