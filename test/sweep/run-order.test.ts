import { expect, test } from 'vitest';
import { runOrder } from '../../src/experiment/sweep/run-order.js';

/** Each run is a point's cost and a letter, and ends before the next begins. */
function order(...points) {
  const runs = [];
  for (const { run, took } of runOrder(points, 4)) {
    runs.push(run);
    took(parseInt(run));
  }
  return runs.join(' ');
}

test('the slower end of a sweep goes first, whichever it is', () => {
  expect(order(['1a'], ['2a'], ['4a'], ['8a'], ['9a'])).toBe('1a 9a 8a 4a 2a');
  expect(order(['9a'], ['8a'], ['4a'], ['2a'], ['1a'])).toBe('9a 1a 8a 4a 2a');
});

test("replications follow the first runs, the slowest point's first", () => {
  expect(order(['1a', '1b'], [], ['9a', '9b', '9c'], ['5a', '5b'])).toBe('1a 5a 9a 9b 9c 5b 1b');
  expect(order()).toBe('');
});

test('points with a run for every worker keep their order', () => {
  expect(order(['1a', '1b', '1c', '1d'], ['9a', '9b', '9c', '9d'])).toBe('1a 1b 1c 1d 9a 9b 9c 9d');
});

test('every run is handed out once, though none has ended', () => {
  const runs = [...runOrder([[1, 2], [3], [4, 5, 6]], 4)].map(({ run }) => run);
  expect(runs.toSorted()).toEqual([1, 2, 3, 4, 5, 6]);
});
