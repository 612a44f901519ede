// The few numbers of a run that the page shows first.
import { formatCount, formatDuration, formatPercent } from '../core/format.js';
import type { SweepPoint } from '../experiment/sweep/result.js';
import { metricInfo } from '../report/metrics.js';

export const HEADLINE_METRICS = [
  'cpu.idle',
  'paging.faults',
  'alpha',
  'cache.hitRatio',
  'cpu.instructions',
  'time',
];

export function headline({ metrics }: SweepPoint): [name: string, value: string][] {
  return HEADLINE_METRICS.filter((path) => Object.hasOwn(metrics, path)).map((path) => {
    const { name, unit } = metricInfo(path);
    const ratio = (value: number): string => String(Number(value.toPrecision(3)));
    const format = { time: formatDuration, share: formatPercent, count: formatCount, ratio }[unit];
    return [name, format(metrics[path].mean)];
  });
}
