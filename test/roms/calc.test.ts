import fc from 'fast-check';
import { expect, test } from 'vitest';
import { romSource, runProgram } from './harness.js';

const source = romSource('calc');
const HELP = 'type a sum such as 2 + 3 * 4, or q to quit';
const TOO_LARGE = 'too large for 24 bits';

function answers(lines) {
  const { output } = runProgram(source, { input: `${lines.join('\n')}\nq` });
  return output.split('\n').filter((line) => line && !line.startsWith('> '));
}

test('its own input', () => {
  const session = [
    ['2 + 3 * 4', 2 + 3 * 4],
    ['1750 * 940 / 1000', (1750 * 940) / 1000],
    ['7 - 100 / 8 * -3 - 60', 7 - Math.trunc(100 / 8) * -3 - 60],
    ['1 / 0', 'division by zero'],
    ['4096 * 4096', TOO_LARGE],
  ];
  const { output, instructions } = runProgram(source);
  expect(output).toBe(`${session.map(([line, answer]) => `> ${line}\n${answer}\n`).join('')}> q\n`);
  expect(instructions).toBeLessThan(10_000);
});

test('the edges of a word, and lines that are not sums', () => {
  const session = [
    ['8388607', '8388607'],
    ['-8388607-1', '-8388608'],
    ['-4096*2048/1', '-8388608'],
    ['8388608', TOO_LARGE],
    ['99999999999', TOO_LARGE],
    ['8388607+1', TOO_LARGE],
    ['\t0 \r', '0'],
    ['1 2', HELP],
    ['1 +', HELP],
    ['1.5', HELP],
    ['hello', HELP],
  ];
  expect(answers(['', ...session.map(([line]) => line)])).toEqual(session.map(([, answer]) => answer));
});

test('random sums', () => {
  const factor = fc.integer({ min: -40, max: 40 }).filter((n) => n !== 0);
  const term = fc.tuple(factor, fc.array(fc.tuple(fc.constantFrom('*', '/'), factor), { maxLength: 2 }));
  const sums = fc.sample(
    fc.tuple(term, fc.array(fc.tuple(fc.constantFrom('+', '-'), term), { maxLength: 3 })),
    300,
  );
  const termValue = ([first, rest]) =>
    rest.reduce((a, [sign, b]) => (sign === '*' ? a * b : Math.trunc(a / b)), first);
  const value = ([first, rest]) =>
    rest.reduce((a, [sign, b]) => (sign === '+' ? a + termValue(b) : a - termValue(b)), termValue(first));
  expect(answers(sums.map((sum) => sum.flat(Infinity).join(' ')))).toEqual(
    sums.map((sum) => String(value(sum))),
  );
});
