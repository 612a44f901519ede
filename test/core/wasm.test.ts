// The compiler, on functions of its own: each must do in WebAssembly what it does in JavaScript.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordsOf } from '../../src/core/wasm/record.js';
import { arenaForCode, buildRoutine } from '../../src/core/wasm/routine.js';

const newNumbers = recordsOf(['x', 'y', 'count'], ['result']);

const library = {
  STEPS: [1, 5, 9],
  firstAbove: (table, least) => {
    for (let i = 0; i < table.length; i++) if (table[i] > least) return table[i] / 2;
    return -1;
  },
  counted: (n, value) => {
    n.count++;
    return value + 1;
  },
};

const PROGRAMS = {
  'returns from a loop, with an integer or a double': 'n.result = firstAbove(table, n.x);',
  'works out an argument once, however often it is used':
    'const sum = counted(n, n.x); n.result = sum * sum + Math.min(counted(n, n.y), counted(n, n.x));',
  'stops at the operand that settles && and ||':
    'if ((n.x > 0 && counted(n, n.y) > 0) || counted(n, n.x) < -20) n.result = 1; else n.result = 2;',
  'does so in a test with no else': 'if (n.x > 0 || (n.y > 0 && counted(n, n.y) > 30)) n.result = 1;',
  'falls through the cases of a switch':
    'switch (n.x & 7) { case 0: n.count++; case 5: n.count++; break; case 1: case 2: case 6: n.count--; default: n.result = 1; }',
  'writes out a loop over a known list':
    'found: { for (const step of STEPS) { if (n.x < step) break found; n.count += step; } n.result = 1; }',
  'indexes with a known offset':
    'const i = (n.x & 3) + 2; table[i - 1] += table[i + 1]; n.result = table[i];',
  'reads operators as JavaScript does':
    'n.result=-n.x-n.y- -3*2**3**1/4+(n.x<<1+1&~n.y|n.x^0o1_7)+(n.x<n.y===n.y>=.5?1e3:n.x%5)// and comments',
  'indexes with some bits of a number':
    'table[(n.x & 60) >> 3] += table[(n.y & 7) >> 1]; n.count = (n.x & -4) >> 1;',
  'cuts a double toward zero': 'n.count = (Math.max(n.x / 7, n.y / 3) | 0) + Math.abs(n.y);',
};

test.each(Object.entries(PROGRAMS))('%s', (_, source) => {
  const arena = arenaForCode(1024);
  const given = { n: newNumbers(arena), table: arena.table(Int32Array, 8) };
  const inJavaScript = new Function(...Object.keys({ ...library, ...given }), source);
  const versions = [
    () => inJavaScript(...Object.values({ ...library, ...given })),
    buildRoutine({ source, library, given }, arena),
  ];
  const number = fc.integer({ min: -50, max: 50 });
  fc.assert(
    fc.property(number, number, fc.array(number, { minLength: 8, maxLength: 8 }), (x, y, table) => {
      const [expected, compiled] = versions.map((run) => {
        Object.assign(given.n, { x, y, count: 0, result: 0 });
        given.table.set(table);
        run();
        return [given.n.count, given.n.result + 0, ...given.table];
      });
      expect(compiled).toEqual(expected);
    }),
  );
});

test.each([
  ['while (n.x) n.x--;', /while \( n . x \) n .*cannot be compiled/],
  ['n.x = n.result;', /a double where an integer is needed/],
  ['n.x = nothing;', /the unknown name nothing/],
  ['const x = n.x; x = 2;', /an assignment to a constant/],
])('%s is refused, not miscompiled', (source, message) => {
  const arena = arenaForCode(1024);
  expect(() => buildRoutine({ source, library, given: { n: newNumbers(arena) } }, arena)).toThrow(message);
});
