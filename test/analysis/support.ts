import fc from 'fast-check';
import { analyze } from '../../src/analysis/analysis.js';
import { READ } from '../../src/core/references.js';

/** A source over names or numbers, in small batches so that their edges are tested too. */
export function sourceOf(string, { kinds = [], offsets = [], batchSize = 7 } = {}) {
  const values = typeof string === 'string' ? string.split(' ') : string;
  const distinct = [...new Set(values)];
  const ids = new Map(distinct.map((value, id) => [value, id]));
  let at = 0;
  return {
    names: {
      count: distinct.length,
      label: (page) => String(distinct[page]),
      number: (page) => (typeof distinct[page] === 'string' ? null : BigInt(distinct[page])),
      compare: (a, b) => (distinct[a] < distinct[b] ? -1 : +(distinct[a] > distinct[b])),
    },
    next() {
      const start = at;
      const part = values.slice(start, (at += batchSize));
      if (part.length === 0) return null;
      return {
        count: part.length,
        page: Int32Array.from(part, (value) => ids.get(value)),
        kind: Uint8Array.from(part, (_, i) => kinds[start + i] ?? READ),
        offset: Uint32Array.from(part, (_, i) => offsets[start + i] ?? 0),
      };
    },
    close() {},
  };
}

export const run = (string, options, details) => analyze(sourceOf(string, details), options);

export const faultsOf = (string, policy, capacities, options = {}, details = {}) =>
  run(string, { policies: [policy], capacities, ...options }, details).policies[policy.name ?? policy].faults;

export const range = (last) => Array.from({ length: last }, (_, i) => i + 1);

/** Strings over a few pages or many, with some pages more popular than others. */
export const strings = (pages = 40, maxLength = 250) =>
  fc.integer({ min: 1, max: pages }).chain((count) =>
    fc.array(fc.oneof(fc.nat(count - 1), fc.noBias(fc.nat(count - 1)), fc.nat(Math.min(count - 1, 3))), {
      minLength: 1,
      maxLength,
      size: 'max',
    }),
  );

/** A string with a kind for each reference, drawn from `kinds`. The first is a read. */
export const withKinds = (string, kinds) =>
  string.chain((pages) =>
    fc
      .array(fc.constantFrom(...kinds), { minLength: pages.length, maxLength: pages.length })
      .map((drawn) => ({ pages, kinds: [READ, ...drawn.slice(1)] })),
  );
