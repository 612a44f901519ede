import Table from 'cli-table3';
import { printable } from '../core/text.js';

/** Past this, the table library takes seconds to lay a table out, and in the end overflows the stack. */
const MOST_LAID_OUT_ROWS = 500;
const ROWS_AT_ONCE = 1000;

export interface Column {
  head: string;
  cells: readonly string[];
  align?: 'l' | 'r';
}

const BORDERS = [
  'top',
  'top-mid',
  'top-left',
  'top-right',
  'bottom',
  'bottom-mid',
  'bottom-left',
  'bottom-right',
  'left',
  'left-mid',
  'mid',
  'mid-mid',
  'right',
  'right-mid',
];

/**
 * Plain aligned columns for the terminal, with no final newline.
 * @param align one letter a column, `l` or `r`; columns past its end go to the right
 */
export function textTable(
  head: readonly string[],
  rows: readonly (readonly string[])[],
  align = 'l',
): string {
  if (head.length > 0 && rows.length > MOST_LAID_OUT_ROWS) {
    return longTable(
      head.map((name, i) => ({
        head: name,
        cells: rows.map((row) => row[i]),
        align: align[i] === 'l' ? 'l' : 'r',
      })),
    );
  }
  const columns = rows[0]?.length ?? head.length;
  const table = new Table({
    head: head.map(printable),
    chars: { ...Object.fromEntries(BORDERS.map((part) => [part, ''])), middle: '  ' },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
    colAligns: Array.from({ length: columns }, (_, i) => (align[i] === 'l' ? 'left' : 'right')),
  });
  for (const row of rows) table.push(row.map(printable));
  return table.toString().replace(/ +$/gm, '');
}

/** The same, from columns, which go to the right unless they say otherwise. */
export function tableOfColumns(columns: readonly Column[]): string {
  if (columns[0].cells.length > MOST_LAID_OUT_ROWS) return longTable(columns);
  return textTable(
    columns.map(({ head }) => head),
    columns[0].cells.map((_, i) => columns.map(({ cells }) => cells[i])),
    columns.map(({ align = 'r' }) => align).join(''),
  );
}

/** It takes every character to be one column wide. */
function longTable(columns: readonly Column[]): string {
  const widths = columns.map(({ head, cells }) =>
    cells.reduce((widest, cell) => Math.max(widest, cell.length), head.length),
  );
  const padded = (cell: string, i: number): string =>
    columns[i].align === 'l'
      ? (i > 0 ? '  ' : '') + cell.padEnd(widths[i])
      : cell.padStart(widths[i] + (i > 0 ? 2 : 0));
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
