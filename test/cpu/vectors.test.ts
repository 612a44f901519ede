import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { execute } from '../../src/cpu/exec-case.js';

const lines = gunzipSync(readFileSync('test/fixtures/cpu/sds940.jsonl.gz')).toString().trim().split('\n');
const vectors = lines.map((line) => JSON.parse(line));

test("all 5,600 of SIMH's vectors", () => {
  expect(vectors).toHaveLength(5600);
  for (const vector of vectors) expect(execute(vector)).toEqual({ name: vector.name, final: vector.final });
});
