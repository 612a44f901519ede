export { assemble } from '../cpu/assembler/assemble.js';
export type { AssembledProgram, AssemblyWarning, ListingLine } from '../cpu/assembler/program.js';
export { disassemble } from '../cpu/disassembler.js';
