import Table from 'cli-table3';
import { printable } from '../core/text.js';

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
