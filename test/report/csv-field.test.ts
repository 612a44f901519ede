import { expect, test } from 'vitest';
import { csvField, toCsv } from '../../src/report/csv.js';

test('a single field is written as in a table', () => {
  const row = ['lru', '', 'a,"b"\n', '=1+1', 0, -3, 1e-7, 0.1 + 0.2, 1e21, true, null];
  expect(`x\n${row.map(csvField).join(',')}\n`).toBe(toCsv(['x'], [row]));
});
