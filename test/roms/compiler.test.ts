// The compiler must compile more than its own batch, so these give it other programs.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { romSource, runProgram } from './harness.js';

const compiler = romSource('compiler');

function run(batch) {
  const source = compiler.replace(/^SOURCE .*/ms, () => `SOURCE TEXT '${batch}',0\n END SCAN`);
  return runProgram(source).output;
}

test.each([
  ['print 2 + 3 * 4, " ", (2 + 3) * 4, " ", 10 - 3 - 2, " ", -7 / 2, " ", -7 % 2.', '14 20 5 -3 -1'],
  ['print 1 < 2, 2 < 2, 2 > 1, 2 > 2, 1 = 1, 1 = 2, 1 # 1, 1 # 2.', '10101001'],
  ['print -8388607 - 1, " ", 8388607 + 2.', '-8388608 -8388607'],
  ['a = 1 ab = 2 iffy = 3 i = 4 print a, ab, iffy, i, b.', '12340'],
  ['a = 1071 b = 462 while b do t = a % b a = b b = t end print a.', '21'],
  ['while i < 4 do if i % 2 then print "odd" else if i then print i end end i = i + 1 end.', 'odd\n2\nodd'],
  ['a = 5 mem[12287] = 6 print a, mem[12287]. print a, mem[12287].', '56\n00'],
  ['print 1. print 1 +. print 2.', '1\nsyntax error'],
  ['if 1 then print 1.', 'syntax error'],
  ['print "a.', 'syntax error'],
  ['print 1', 'syntax error'],
  ['print 8388608.', 'syntax error'],
  ['print 1 / 0.', 'division by zero'],
  ['print mem[-1].', 'index outside mem'],
  ['mem[12288] = 1.', 'index outside mem'],
  [`print ${'1+'.repeat(125)}1.`, 'program too large'],
  [`print ${'('.repeat(120)}1${')'.repeat(120)}.`, 'program too large'],
  [`${'print 1 '.repeat(124)}.`, new Array(124).fill(1).join('\n')],
])('program %#', (batch, output) => {
  expect(run(batch)).toBe(`${output}\n`);
});

test('random expressions', () => {
  const wrap = (value) => (value << 8) >> 8;
  const operators = {
    '+': (a, b) => wrap(a + b),
    '-': (a, b) => wrap(a - b),
    '*': (a, b) => wrap(Math.imul(a, b)),
    '/': (a, b) => wrap(a / b),
    '%': (a, b) => wrap(a % b),
    '<': (a, b) => Number(a < b),
    '>': (a, b) => Number(a > b),
  };
  const number = fc.integer({ min: -9999, max: 9999 }).map((value) => ({ text: String(value), value }));
  const combine = (operand) =>
    fc
      .tuple(operand, fc.constantFrom(...Object.keys(operators)), operand)
      .filter(([, sign, right]) => !'/%'.includes(sign) || right.value !== 0)
      .map(([a, sign, b]) => ({
        text: `(${a.text}${sign}${b.text})`,
        value: operators[sign](a.value, b.value),
      }));
  const batches = fc.array(combine(combine(combine(number))), { minLength: 8, maxLength: 8 });
  for (const batch of fc.sample(batches, 6)) {
    const output = run(batch.map(({ text }) => `print ${text}.`).join(''));
    expect(output).toBe(batch.map(({ value }) => `${value}\n`).join(''));
  }
});
