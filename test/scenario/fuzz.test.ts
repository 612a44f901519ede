import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { parseJson } from '../../src/core/json.js';
import { ScenarioSource } from '../../src/scenario/source.js';

test('comments between the tokens of any JSON change nothing', () => {
  const text = fc.string({ unit: fc.constantFrom(...'/*",]}\\a\n') });
  const comment = fc.constantFrom(' // "a', ' /* , ] // */', ' /** "\n*/', '');
  fc.assert(
    fc.property(fc.dictionary(text, fc.array(text)), comment, (data, remark) => {
      const json = JSON.stringify(data, null, 1);
      expect(parseJson(json.replaceAll('\n', `${remark}\n`))).toEqual(JSON.parse(json));
    }),
  );
});

test('a scenario with a few pieces changed is resolved or refused', () => {
  const original = readFileSync('test/fixtures/formats/scenario-v1.yaml', 'utf8');
  const piece = fc.constantFrom(
    ...'{}[],:#"\'\n\t-?|!%0 ',
    '',
    '&a ',
    '*a',
    '<<: ',
    '//',
    '/*',
    '---\n',
    '!!set ',
  );
  const edits = fc.array(fc.tuple(fc.nat(original.length), fc.nat(3), piece), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(edits, (chosen) => {
      const text = chosen.reduce(
        (so, [at, cut, put]) => so.slice(0, at) + put + so.slice(at + cut),
        original,
      );
      try {
        ScenarioSource.fromText(text).resolve();
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: Number(process.env.TS940_RUNS ?? 100) },
  );
});
