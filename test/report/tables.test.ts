import { expect, test } from 'vitest';
import { csvField, longCsv, toCsv } from '../../src/report/csv.js';
import { textTable } from '../../src/report/table.js';

test('a single field is written as in a table', () => {
  const row = ['lru', '', 'a,"b"\n', '=1+1', 0, -3, 1e-7, 0.1 + 0.2, 1e21, true, null];
  expect(`x\n${row.map(csvField).join(',')}\n`).toBe(toCsv(['x'], [row]));
  expect(longCsv(['x'], [row, row])).toBe(toCsv(['x'], [row, row]));
});

test('a table of any length is laid out as a short one is', () => {
  const rows = [
    ['a', '1'],
    ['longer', '1,000'],
  ];
  const lines = (body) => textTable(['name', 'n'], body).split('\n');
  expect(lines(Array(100_000).fill(rows).flat()).slice(0, 3)).toEqual(lines(rows));
});
