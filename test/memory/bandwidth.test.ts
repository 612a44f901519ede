import { expect, test } from 'vitest';
import { run } from '../support/machine.js';

const traffic = (memory, channel, until = '300ms') =>
  run({ machine: { memory, channels: [channel], drum: { timing: 'exponential' } }, run: { until } }).memory;
const saturating = (count, pattern = 'random') => ({ pattern, load: 1, count });

test.each([
  [2, 2, 1.5],
  [2, 4, 1.75],
  [2, 8, 1.875],
  [3, 4, 2.2692],
  [4, 4, 2.621],
  [3, 8, 2.6272],
])('%d random ports on %d boxes move %f words a cycle', (ports, boxes, expected) => {
  const { wordsPerCycle } = traffic({ boxes, interleave: boxes, buses: ports }, saturating(ports));
  expect(Math.abs(wordsPerCycle - expected)).toBeLessThan(0.01);
});

test.each(['io', 'cpu', 'round-robin'])(
  'the peak is the lesser of boxes and buses, with priority %s',
  (priority) => {
    const peak = (boxes, buses) =>
      traffic({ boxes, interleave: boxes, buses, priority }, saturating(8, 'sequential'), '35ms');
    expect(peak(4, 2).wordsPerCycle).toBeCloseTo(2, 3);
    expect(peak(4, 8).wordsPerCycle).toBeCloseTo(4, 3);
    expect(peak(1, 4)).toMatchObject({ wordsPerCycle: 1, boxUse: [1], busUse: 0.25 });
  },
);

test('a wide bus moves its width in each transfer', () => {
  expect(traffic({ busWidth: 4 }, saturating(1), '35ms').wordsPerCycle).toBe(4);
});

test('a lone channel asks in its share of the cycles', () => {
  expect(traffic({}, { load: 0.3 }).wordsPerCycle).toBeCloseTo(0.3, 2);
  expect(traffic({}, { load: 0 }).transfers).toBe(0);
});

test('fixed priority starves the later channel of one box, and round-robin shares it', () => {
  const shares = (priority) =>
    traffic({ boxes: 1, interleave: 1, priority }, saturating(2), '35ms').ports.map(
      ({ transfers }) => transfers,
    );
  expect(shares('io')).toEqual([20_000, 0, 0]);
  expect(shares('round-robin')).toEqual([10_000, 10_000, 0]);
});

test('a group holds one range, and consecutive bus-widths rotate over its boxes', () => {
  // In 16 cycles the channel reads the first 16 words, which are the whole of the first group.
  const { boxUse } = run({
    machine: {
      pageSize: 64,
      memory: { words: 64, boxes: 8, interleave: 2 },
      channels: [saturating(1, 'sequential')],
    },
    run: { until: '28us' },
  }).memory;
  expect(boxUse).toEqual([0.5, 0.5, 0, 0, 0, 0, 0, 0]);
});
