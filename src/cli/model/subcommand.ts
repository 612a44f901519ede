import type { Argv } from 'yargs';
import { InputError } from '../../core/errors.js';
import { printJson, printLine, type GlobalOptions } from '../command.js';
import { parseList, parseOption, type OptionValue } from '../options.js';

export interface Subcommand {
  describe(parser: Argv<GlobalOptions>): Argv<GlobalOptions>;
  run(args: GlobalOptions): Promise<void>;
}

/** A command that works out one result, and prints it as JSON or as text. */
export function subcommand<Options extends GlobalOptions, Result>(
  describe: (parser: Argv<GlobalOptions>) => Argv<Options>,
  compute: (args: Options) => Result,
  text: (result: Result, args: Options) => string,
  writeFiles?: (result: Result, args: Options) => Promise<void>,
): Subcommand {
  return {
    describe: describe,
    async run(args) {
      const result = namingOptions(args, () => compute(args as Options));
      await writeFiles?.(result, args as Options);
      if (args.json) return printJson(result);
      const lines = text(result, args as Options);
      if (lines) printLine(lines);
    },
  };
}

/** The library names a bad argument by its key. Where that is also an option, the message should name the option. */
function namingOptions<T>(args: object, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { field = '', file } = error.place;
    throw field in args && !file ? new InputError(error.reason, { field: `--${field}` }) : error;
  }
}

/** An option that takes a value. */
export function valued(describe: string): { type: 'string'; requiresArg: true; describe: string } {
  return { type: 'string', requiresArg: true, describe };
}

export function parseOptional<T>(
  option: string,
  value: OptionValue | undefined,
  parse: (text: string) => T,
): T | undefined {
  return value === undefined ? undefined : parseOption(option, value, parse);
}

export function parseOptionalList<T>(
  option: string,
  value: OptionValue | undefined,
  parse: (text: string) => T,
): T[] | undefined {
  return value === undefined ? undefined : parseList(option, value, parse);
}

/** The path of an input, where `-` is standard input. */
export function inputPath(file: string): string {
  return file === '-' ? '/dev/stdin' : file;
}
