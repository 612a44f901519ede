import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assemble } from '../../src/cpu/assembler/assemble.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/cpu/${name}`, import.meta.url), 'utf8');

test('the speed kernel assembles to the image that SIMH ran', () => {
  const { initial } = JSON.parse(fixture('kernel.jsonl'));
  const { mem, start } = assemble(fixture('kernel.asm'));
  expect(mem).toEqual(initial.mem);
  expect(start).toBe(initial.p);
});
