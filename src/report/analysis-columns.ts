// Tables of figures, built a column at a time.
import { formatCount } from '../core/format.js';
import { printable } from '../core/text.js';
import { textTable } from './table.js';

/** Past this, the table library takes seconds to lay a table out. */
const MOST_LAID_OUT_ROWS = 500;

export interface Column {
  head: string;
  cells: readonly string[];
  align?: 'l' | 'r';
}

type Values = readonly (number | null | undefined)[];

/** A column in which null is a dash and undefined is blank. */
export function column(
  head: string,
  values: Values,
  format: (value: number) => string = formatCount,
): Column {
  return {
    head,
    cells: values.map((value) => (value === undefined ? '' : value === null ? '-' : format(value))),
  };
}

export function words(head: string, cells: readonly string[]): Column {
  return { head, cells, align: 'l' };
}

/** Four significant figures, or a whole number. */
export function figure(value: number): string {
  return value >= 999.95 ? formatCount(value) : value.toPrecision(4);
}

/** A percentage that keeps two figures however small it is. */
export function percent(fraction: number): string {
  const value = 100 * fraction;
  return `${value > 0 && value < 0.1 ? value.toPrecision(2) : value.toFixed(2)}%`;
}

export function section(
  title: string,
  given: readonly (Column | undefined)[],
  notes: readonly string[] = [],
): string {
  const columns = given.filter((entry) => entry !== undefined);
  const head = columns.map((entry) => entry.head);
  const rows = columns[0].cells.map((_, i) => columns.map(({ cells }) => cells[i]));
  const align = columns.map((entry) => entry.align ?? 'r').join('');
  const table = rows.length > MOST_LAID_OUT_ROWS ? longTable([head, ...rows]) : textTable(head, rows, align);
  return [printable(title), table, ...notes.map(printable)].join('\n');
}

function longTable(rows: readonly string[][]): string {
  const widths = rows[0].map((_, i) => rows.reduce((widest, row) => Math.max(widest, row[i].length), 0));
  return printable(rows.map((row) => row.map((cell, i) => cell.padStart(widths[i])).join('  ')).join('\n'));
}
