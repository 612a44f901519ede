import type { Register } from './command.js';

export const register: Register = (parser, usage, summary) => {
  parser.command(usage, summary);
};
