// The names and units of a result's numbers.
import { formatCount } from '../core/format.js';

interface MetricInfo {
  name: string;
  /** `time` is in nanoseconds and `share` from 0 to 1. Any other is shown as it is. */
  unit: 'time' | 'share' | 'count' | 'ratio';
  /** What the unit is called, where its kind does not say. */
  of?: string;
  /** What takes a result's value to that unit. */
  scale?: number;
}

const time = (name: string): MetricInfo => ({ name, unit: 'time' });
const share = (name: string, of: string): MetricInfo => ({ name, unit: 'share', of });
const count = (name: string): MetricInfo => ({ name, unit: 'count' });
const measure = (name: string, of: string): MetricInfo => ({ name, unit: 'ratio', of });

const KNOWN: Record<string, MetricInfo> = {
  time: time('Measured time'),
  end: time('End of the run'),
  alpha: measure('α', 'faults per unit of busy time × Ts'),
  'cpu.idle': share('CPU idle', 'time'),
  'cpu.stallFraction': share('CPU stalled', 'time'),
  'cpu.busyTime': time('CPU busy time'),
  'cpu.stallTime': time('CPU stall time'),
  'cpu.overheadTime': time('Monitor overhead'),
  'cpu.idleTime': time('CPU idle time'),
  'cpu.longestStall': time('Longest stall'),
  'cpu.instructions': count('Instructions'),
  'cpu.references': count('References'),
  'cpu.switches': count('Job switches'),
  'memory.wordsPerCycle': measure('Memory bandwidth', 'words/cycle'),
  'memory.transfers': count('Memory transfers'),
  'memory.conflicts': count('Memory conflicts'),
  'memory.boxUse': share('Box use', 'time'),
  'memory.busUse': share('Bus use', 'time'),
  'cache.fetches': count('Cache fetches'),
  'cache.fetchMisses': count('Fetch misses'),
  'cache.stores': count('Cache stores'),
  'cache.hitRatio': share('Hit ratio', 'fetches'),
  'cache.missRatio': share('Miss ratio', 'fetches'),
  'cache.relativeSpeed': share('Relative speed', 'all-buffer speed'),
  'paging.faults': count('Page faults'),
  'drum.transfers': count('Drum transfers'),
  'drum.reads': count('Pages read'),
  'drum.writes': count('Pages written'),
  'drum.overruns': count('Drum overruns'),
  'drum.transferFraction': share('Drum transferring', 'time'),
  'drum.meanResponse': time('Mean drum response'),
  'allocation.spaceTime': { name: 'Space-time product', unit: 'ratio', of: 'word-seconds', scale: 1e-9 },
  'allocation.meanResident': measure('Mean memory held', 'words'),
  'allocation.internalFragmentation': share('Internal fragmentation', 'words held'),
  'allocation.externalFragmentation': share('External fragmentation', 'memory'),
  'allocation.wordsMoved': count('Words moved'),
  'allocation.wordsCompacted': count('Words compacted'),
  'allocation.swapIns': count('Swaps in'),
  'allocation.swapOuts': count('Swaps out'),
  'allocation.meanWaiting': measure('Mean queue for memory', 'jobs'),
  'response.count': count('Responses'),
  'response.mean': time('Mean response'),
  'response.p50': time('Median response'),
  'response.p90': time('90th percentile of response'),
  'response.p95': time('95th percentile of response'),
  'response.p99': time('99th percentile of response'),
  'response.max': time('Longest response'),
  'classes.throughput': measure('Throughput', 'responses/s'),
  'jobs.spaceTime': { name: 'Mean space-time of a job', unit: 'ratio', of: 'word-seconds', scale: 1e-9 },
  'jobs.meanWorkingSet': measure('Mean working set', 'pages'),
  'jobs.cpuTime': time('Mean CPU time of a job'),
  'jobs.stallTime': time('Mean stall time of a job'),
  'jobs.finishTime': time('Mean finish time'),
  'jobs.faults': count('Mean faults of a job'),
};

/** The units of a metric that is not in the table are guessed from its name. */
export function metricInfo(path: string): MetricInfo {
  if (Object.hasOwn(KNOWN, path)) return KNOWN[path];
  const [, list, member, field = ''] =
    /^(jobs|classes|memory\.boxUse)\.(.+?)((?:\.response)?\.\w+)?$/s.exec(path) ?? [];
  const ofAll = KNOWN[field.startsWith('.response.') ? field.slice(1) : `${list}${field}`] as
    MetricInfo | undefined;
  if (ofAll) return { ...ofAll, name: `${ofAll.name.replace(' of a job', '')} for ${member}` };

  const words = path
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('.', ' ')
    .toLowerCase();
  const name = words.charAt(0).toUpperCase() + words.slice(1);
  if (/(?<!space )time$|response( (mean|median|max|longest|p\d+))?$/.test(words)) return time(name);
  return { name, unit: /(fraction|share)$/.test(words) ? 'share' : 'ratio' };
}

export interface Units {
  /** Multiplies a value from a result. */
  scale: number;
  /** `%`, `ms` or nothing. */
  symbol: string;
  /** The name with its unit, for an axis. */
  label: string;
}

export function timeUnit(values: readonly number[]): { scale: number; symbol: string } {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const power = [3, 2, 1].find((thousands) => largest >= 1000 ** thousands) ?? 0;
  return { scale: 1000 ** -power, symbol: ['ns', 'µs', 'ms', 's'][power] };
}

/** The units in which these values of a metric are best shown. */
export function unitsFor(path: string, values: readonly number[]): Units {
  const { name, unit, of, scale: fixed = 1 } = metricInfo(path);
  if (unit === 'share') return { scale: 100, symbol: '%', label: `${name} (%${of ? ` of ${of}` : ''})` };
  const { scale, symbol } = unit === 'time' ? timeUnit(values) : { scale: fixed, symbol: '' };
  const described = symbol || (of ?? (unit === 'count' ? 'count' : ''));
  return { scale, symbol, label: described ? `${name} (${described})` : name };
}

/** Writes a column with the same decimals throughout: enough for four figures of its largest and two of its least. */
export function columnFormat(values: readonly number[], isPercent: boolean): (value: number) => string {
  const sizes = values.filter((value) => value !== 0).map((value) => Math.floor(Math.log10(Math.abs(value))));
  const [least, largest] = [Math.min(...sizes), Math.max(...sizes)];
  const decimals = Math.min(Math.max(3 - largest, 1 - least), (isPercent ? 4 : 7) - largest, 12);
  return decimals <= 0 || values.every(Number.isInteger) ? formatCount : (value) => value.toFixed(decimals);
}
