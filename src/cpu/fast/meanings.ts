// Every name that generated code, or a function that it calls, may use.
import * as arithmetic from '../arithmetic.js';
import * as instructions from '../instructions.js';
import * as link from '../link.js';
import * as registerChange from '../register-change.js';
import * as shifts from '../shifts.js';
import * as word from '../word.js';

export const MEANINGS: Record<string, unknown> = {
  ...arithmetic,
  ...instructions,
  ...link,
  ...registerChange,
  ...shifts,
  ...word,
  // Generated code never runs in monitor mode, and no instruction's function tells the other two apart.
  r: { mode: 'user' },
  ...Object.fromEntries(instructions.INSTRUCTIONS.map((instruction) => [instruction.name, instruction])),
  ...Object.fromEntries(shifts.SHIFTS.map((shift) => [`shift${shift.name}`, shift])),
};

/** A minifier renames the functions and what they refer to, and their text can then not be compiled. */
export const MEANINGS_ARE_READABLE = String(arithmetic.addWithCarry).includes('addToA');
