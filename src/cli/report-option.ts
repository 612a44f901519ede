// The --report option of the commands that work out one result.
import { checkWritable } from '../host/output-checks.js';
import { parseOptional, valued } from './model/subcommand.js';
import type { OptionValue } from './options.js';

export const REPORT_OPTION = {
  report: valued('Write figures and tables to this HTML file, which works offline'),
};

/** Refuses, before the work is done, a file that could not be written. */
export function reportFileFrom(
  args: { report?: OptionValue },
  inputs: readonly string[],
): string | undefined {
  const file = parseOptional('--report', args.report, String);
  if (file !== undefined) checkWritable([file], inputs);
  return file;
}
