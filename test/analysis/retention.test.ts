import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PRIORITIES, retain, slideWindow, summary } from './plain-models.js';
import { faultsOf, range, run, strings } from './support.js';

const LAM = 'A B A B A A B B D B E E E C F A F F';
const RULES = ['dws', 'lrut', 'lfut', 'mfut'];
const stepsOf = (string, rule, span) =>
  run(string, { retention: [rule], spans: [span], steps: true }).steps.tables[0];

describe("Lam and Ferrari's tables", () => {
  it.each([
    ['lrut', 3, 'A AB AB AB AB A AB AB BD BD BE BE E CE CEF ACF AF F'],
    ['lrut', 4, 'A AB AB AB AB AB AB AB ABD BD BE BE BE CE CEF ACEF ACF AF'],
    ['lfut', 3, 'A AB AB AB A A AB AB AD AB ABE ABE ABE ABC ABF AB AF AF'],
    ['lfut', 4, 'A AB AB AB AB A AB AB AD AB ABE ABE ABE ABC ABF AB AF AF'],
  ])('%s, span %i', (rule, span, expected) => {
    const { pages } = stepsOf(LAM, rule, span);
    expect(pages.map((set) => set.join('')).join(' ')).toBe(expected);
  });

  it('has the time indices of table II', () => {
    const indices = stepsOf(LAM, 'lrut', 3).timeIndices.slice(2, 11);
    expect(indices.map((frames) => frames.join(','))).toEqual(
      '1,2,3 1,4,3 5,4,3 5,6,3 5,6,7 8,6,7 8,9,7 8,9,10 8,11,10'.split(' '),
    );
  });
});

describe('the duality rule', () => {
  it.each(RULES)('%s equals its definition', (rule) => {
    const property = fc.property(strings(12, 100), fc.nat(20), (pages, wanted) => {
      const [warmup, spans] = [wanted % pages.length, [1, 2, 5, 23]];
      const curve = run(pages, { retention: [rule], spans, warmup }).retention[rule];
      spans.forEach((span, i) => {
        const steps =
          rule === 'dws' ? slideWindow(pages, span) : retain(pages, PRIORITIES[rule.slice(0, 3)], span);
        expect({ faults: curve.faults[i], meanSize: curve.meanSize[i] }).toEqual(summary(steps, warmup));
      });
    });
    fc.assert(property, { numRuns: 50 });
  });

  it.each([true, false])("turns a user's rule into a retention algorithm, stable: %s", (stable) => {
    const createList = () => {
      const counts = [];
      return {
        stable,
        observe: (page) => (counts[page] = (counts[page] ?? 0) + 1),
        priority: (page) => counts[page],
      };
    };
    const { own, lfut } = run(LAM, { retention: [{ name: 'own', createList }, 'lfut'] }).retention;
    expect(own).toEqual({ ...lfut, dual: { ...lfut.dual, policy: 'own' } });
  });

  it.each(RULES)('%s keeps in a longer span all that it keeps in a shorter', (rule) => {
    const property = fc.property(strings(10, 60), fc.integer({ min: 1, max: 12 }), (pages, span) => {
      const [shorter, longer] = [span, span + 1].map((length) => stepsOf(pages, rule, length).pages);
      expect(shorter.every((set, t) => set.every((page) => longer[t].includes(page)))).toBe(true);
    });
    fc.assert(property, { numRuns: 30 });
  });
});

describe('performance', () => {
  it('gives the three measures beside those of the dual at the same mean size', () => {
    const { dws } = run('A B C A B C', { retention: ['dws'], spans: [3], speedRatio: 10 }).retention;
    // Sizes are 1 2 3 3 3 3, and the first three references fault. FIFO has 6 faults in 2 frames and 3 in 3.
    expect(dws).toMatchObject({ meanSize: [2.5], faults: [3], interFaultTime: [2], efficiency: [1 / 6] });
    expect(dws.spaceTime).toEqual([(15 + 10 * 6) / 6]);
    expect(dws.dual).toMatchObject({ policy: 'fifo', faults: [4.5], spaceTime: [2.5 * (1 + 7.5)] });
  });

  it.each([
    ['lrut', 'lru'],
    ['lfut', 'lfu'],
    ['mfut', 'mfu'],
  ])('sets %s beside %s', (rule, policy) => {
    const { meanSize, dual } = run(LAM, { retention: [rule], spans: [4], warmup: 2 }).retention[rule];
    const [below, above] = faultsOf(LAM, policy, [Math.floor(meanSize[0]), Math.ceil(meanSize[0])], {
      warmup: 2,
    });
    expect(dual.policy).toBe(policy);
    expect(dual.faults[0]).toBeCloseTo(below + (meanSize[0] % 1) * (above - below), 10);
  });

  it('reclaims the given share of the pages that return, and leaves the sizes alone', () => {
    const loop = range(20_000).map((t) => t % 10);
    const [never, sometimes, always] = [0, 0.3, 1].map(
      (reclaim) =>
        run(loop, { retention: ['lrut'], spans: [4], reclaim }, { batchSize: 4096 }).retention.lrut,
    );
    expect([never.faults, always.faults]).toEqual([[20_000], [10]]);
    expect(sometimes.faults[0] + sometimes.reclaims[0]).toBe(20_000);
    expect(Math.abs(sometimes.reclaims[0] / 19_990 - 0.3)).toBeLessThan(4 * Math.sqrt((0.3 * 0.7) / 19_990));
    expect(sometimes.meanSize).toEqual(never.meanSize);
  });
});
