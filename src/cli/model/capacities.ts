import { capacitiesFor } from '../../analysis/points.js';
import { positiveSize, type OptionValue } from '../options.js';
import { parseOptionalList, valued } from './subcommand.js';

export const CAPACITIES = valued(
  'A list of memory sizes, in pages, or all (default: a few, up to every page)',
);

export function capacitiesFrom(value: OptionValue | undefined, pages: number): number[] {
  const isAll = typeof value === 'string' && value.toLowerCase() === 'all';
  return capacitiesFor(isAll ? 'all' : parseOptionalList('--capacity', value, positiveSize), pages);
}
