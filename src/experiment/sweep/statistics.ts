import jStat from 'jstat';
import type { Estimate } from './result.js';

const quantiles = new Map<number, number>();

function studentT(degreesOfFreedom: number): number {
  const t = quantiles.get(degreesOfFreedom) ?? jStat.studentt.inv(0.975, degreesOfFreedom);
  quantiles.set(degreesOfFreedom, t);
  return t;
}

/** Counted from the first value, so that equal values have exactly that mean. */
export function meanOf(values: readonly number[]): number {
  return values[0] + values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length;
}

/** The mean of independent replications with its 95% interval; null if none has a value. */
export function estimate(values: (number | null)[]): Estimate | null {
  const known = values.filter((value) => value !== null);
  const n = known.length;
  if (n === 0) return null;
  const mean = meanOf(known);
  const squares = known.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const half = n > 1 ? studentT(n - 1) * Math.sqrt(squares / (n - 1) / n) : 0;
  return { mean, low: mean - half, high: mean + half, n, values };
}
