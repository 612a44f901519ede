// Tables of figures, built a column at a time.
import { formatCount } from '../core/format.js';
import { printable } from '../core/text.js';
import { textTable } from './table.js';

/** Past this, the table library takes seconds to lay a table out. */
const MOST_LAID_OUT_ROWS = 500;
const ROWS_AT_ONCE = 1000;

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
  const cells = new Array<string>(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    // A whole curve is flat for long stretches.
    if (i > 0 && value === values[i - 1]) cells[i] = cells[i - 1];
    else cells[i] = value === undefined ? '' : value === null ? '-' : format(value);
  }
  return { head, cells };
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
  const table = columns[0].cells.length > MOST_LAID_OUT_ROWS ? longTable(columns) : shortTable(columns);
  return [printable(title), table, ...notes.map(printable)].join('\n');
}

function shortTable(columns: readonly Column[]): string {
  const head = columns.map((entry) => entry.head);
  const rows = columns[0].cells.map((_, i) => columns.map(({ cells }) => cells[i]));
  return textTable(head, rows, columns.map((entry) => entry.align ?? 'r').join(''));
}

function longTable(columns: readonly Column[]): string {
  const widths = columns.map(({ head, cells }) =>
    cells.reduce((widest, cell) => Math.max(widest, cell.length), head.length),
  );
  const padded = (cell: string, i: number): string => cell.padStart(widths[i] + (i > 0 ? 2 : 0));
  const pieces = [printable(columns.map(({ head }, i) => padded(head, i)).join(''))];
  const { length } = columns[0].cells;
  // Joining a piece at a time lets its many small strings die young.
  for (let start = 0; start < length; start += ROWS_AT_ONCE) {
    const lines = columns[0].cells.slice(start, start + ROWS_AT_ONCE).map((first, offset) => {
      let line = padded(first, 0);
      for (let i = 1; i < columns.length; i++) line += padded(columns[i].cells[start + offset], i);
      return line;
    });
    pieces.push(printable(lines.join('\n')));
  }
  return pieces.join('\n');
}
