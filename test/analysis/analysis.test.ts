import { describe, expect, it } from 'vitest';
import { FETCH, IO_STORE, READ, STORE } from '../../src/core/references.js';
import { a0Rule, Analysis, analyze, InputError } from '../../src/index.js';
import { faultsOf, range, run, sourceOf } from './support.js';

const STRING = range(200).map((t) => ((t * t) >> 3) % 11);
const EVERYTHING = {
  policies: ['lru', 'opt', 'fifo', 'ltp'],
  capacities: [2, 4],
  congruence: true,
  sectorCache: { sector: 4, block: 2 },
  windows: [3, 20],
  targetFaultRates: [0, 0.3],
  interFault: true,
  serviceInterval: 50,
  retention: ['dws', 'mfut'],
  spans: [5, 500],
  steps: true,
};

describe('an analysis', () => {
  it('survives JSON', () => {
    const result = run(STRING, { ...EVERYTHING, warmup: 190 });
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  });

  it('gives the same result from a copy, a second opening, or batches pushed in', () => {
    const expected = run(STRING, { ...EVERYTHING, warmup: 70 }, { batchSize: 4096 });
    expect(expected).toMatchObject({ references: 130, warmupReferences: 70 });
    expect(analyze(() => sourceOf(STRING), { ...EVERYTHING, warmup: 70 })).toEqual(expected);

    const source = sourceOf(STRING);
    const analysis = new Analysis(source.names, EVERYTHING);
    for (let fed = 0, batch; (batch = source.next());) {
      analysis.feed(batch);
      if ((fed += batch.count) === 70) analysis.endWarmup();
      if (fed === 140) expect(analysis.result().references).toBe(70);
    }
    expect(analysis.result()).toEqual(expected);
  });

  it("keeps to a source's own warm-up unless it is given another", () => {
    const source = () => ({ ...sourceOf(STRING), warmupReferences: 21 });
    expect(analyze(source, EVERYTHING)).toEqual(run(STRING, { ...EVERYTHING, warmup: 21 }));
    expect(analyze(source, { warmup: 0 }).references).toBe(200);
  });

  it('leaves I/O stores out of every count without call-back', () => {
    const kinds = STRING.map((_, t) => [READ, IO_STORE, FETCH, STORE][t % 4]);
    const isKept = (_, t) => kinds[t] !== IO_STORE;
    expect(run(STRING, EVERYTHING, { kinds })).toEqual(
      run(STRING.filter(isKept), EVERYTHING, { kinds: kinds.filter(isKept) }),
    );
  });

  it('ranks pages by known probabilities under A0', () => {
    const string = [0, 1, 2, 1, 2, 1, 2, 0];
    expect(faultsOf(string, a0Rule([0.5, 0.3, 0.2]), [2])).toEqual([7]);
    expect(faultsOf(string, 'a0', [2])).toEqual([4]);
    expect(() => faultsOf(string, a0Rule([0.5, 0.5]), [2])).toThrow('page 2 has no probability');
  });

  it('notices a trace that changes between two passes', () => {
    for (const change of [-1, 1]) {
      let length = 100;
      const open = () => sourceOf(STRING.slice(0, (length += change)));
      expect(() => analyze(open, { policies: ['opt'] })).toThrow('changed between the two passes');
    }
  });

  const broken = { name: 'own', createList: () => ({ observe() {}, priority: () => NaN }) };

  it.each([
    [{ capacities: [0] }, 'capacities: 0 is not a whole number from 1'],
    [{ windows: [1.5] }, 'windows: 1.5 is not'],
    [{ capacities: [] }, 'the list is empty'],
    [{ policies: ['LRU2'] }, '"LRU2" is not one of lru'],
    [{ policies: ['lru', { ...broken, name: 'lru' }] }, 'two rules have the name'],
    [{ policies: [broken] }, 'own: page 0 has the priority NaN'],
    [{ policies: ['fifo'], stores: 'through' }, 'needs a stack policy'],
    [{ classes: 4, capacities: [6] }, '6 frames cannot be shared equally among 4 classes'],
    [{ levels: [2], accessTimes: [1] }, 'give 2 times'],
    [{ sectorCache: { sector: 10, block: 4 } }, 'does not divide'],
    [{ retention: ['dws'], reclaim: 1.5 }, 'not from 0 to 1'],
    [{ spans: [3] }, 'name a retention algorithm'],
    [{ policies: ['clock'], steps: true }, 'need a number of frames'],
    [{ warmup: 200 }, 'the warm-up leaves nothing to count'],
  ])('refuses %j', (options, message) => {
    expect(() => run(STRING, options)).toThrow(InputError);
    expect(() => run(STRING, options)).toThrow(message);
  });

  it('refuses an empty string, and the steps of a long one', () => {
    expect(() => run([])).toThrow('no references');
    expect(() => run(range(501), { steps: true })).toThrow('at most 500 references');
  });
});
