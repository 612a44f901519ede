import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RandomStream } from '../../src/core/random.js';
import { FETCH, READ, STORE } from '../../src/core/references.js';
import { PRIORITIES, sectorCache, simulate } from './plain-models.js';
import { faultsOf, range, run, strings, withKinds } from './support.js';

describe('congruence mapping', () => {
  it('equals a simulation for each class length', () => {
    const property = fc.property(strings(64, 200), fc.nat(20), (pages, wanted) => {
      const warmup = wanted % pages.length;
      const { congruence } = run(pages, { congruence: true, capacities: [4, 6, 16], warmup });
      expect(congruence.map(({ classes }) => classes)).toEqual([1, 2, 4, 8, 16]);
      for (const { classes, capacity, faults } of congruence) {
        const plain = (size) => simulate(pages, PRIORITIES.lru, size, { classes, warmup }).faults;
        expect(faults).toEqual(capacity.map(plain));
      }
    });
    fc.assert(property, { numRuns: 40 });
  });

  it.each([1n, 24n, 1n << 31n, 1n << 60n])('equals a stack for each class, with pages %i apart', (stride) => {
    const random = new RandomStream(3, 'pages');
    const pages = range(3000).map(() => stride * BigInt(Math.floor(400 * random.uniform() ** 2)) + 5n);
    const { congruence } = run(pages, { congruence: true, capacities: 'all' });
    expect(congruence.length).toBeGreaterThan(9);
    for (const { classes, capacity, faults } of congruence) {
      expect(faults).toEqual(faultsOf(pages, 'lru', capacity, { classes }, { batchSize: 4096 }));
      expect(faults.at(-1)).toBe(new Set(pages).size);
    }
  });

  it('refuses names', () => {
    expect(() => run('a b', { congruence: true })).toThrow('need page numbers');
    expect(() => run('a b', { classes: 2 })).toThrow('need page numbers');
  });
});

describe('sector caches', () => {
  it('equals a simulation for each number of sectors', () => {
    const design = fc.record({
      stores: fc.constantFrom('through', 'allocate'),
      classes: fc.constantFrom(1, 2, 3),
      warmup: fc.nat(20),
    });
    const string = withKinds(strings(48), [READ, FETCH, STORE]);
    const property = fc.property(string, design, ({ pages: blocks, kinds }, drawn) => {
      const options = { ...drawn, warmup: drawn.warmup % blocks.length };
      const references = blocks.map((block, t) => ({ sector: block >> 2, block, kind: kinds[t] }));
      const { sectorCache: curve } = run(
        references.map(({ sector }) => sector),
        { sectorCache: { sector: 64, block: 16 }, capacities: 'all', ...options },
        { kinds, offsets: blocks.map((block, t) => 16 * (block & 3) + (t & 15)) },
      );
      expect(curve.sectors[0]).toBe(options.classes);
      curve.sectors.forEach((sectors, i) => {
        const expected = sectorCache(references, sectors, options);
        expect(Object.fromEntries(Object.keys(expected).map((key) => [key, curve[key][i]]))).toEqual(
          expected,
        );
      });
    });
    fc.assert(property);
  });
});
