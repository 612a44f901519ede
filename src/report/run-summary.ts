// A run's result for the terminal: where the time went, then each part, then each job.
import { formatCount, formatDuration, formatPercent, formatSize, plural } from '../core/format.js';
import { printable } from '../core/text.js';
import type { JobResult, RunResult } from '../machine/result.js';
import type { Scenario } from '../scenario/resolve.js';
import { textTable } from './table.js';

const BAR_WIDTH = 40;
const MOST_JOBS_SHOWN = 24;
const MOST_BOXES_SHOWN = 8;
const MOST_OUTPUT_LINES = 16;
const LONGEST_OUTPUT_LINE = 200;

export function runSummary(title: string, scenario: Scenario, result: RunResult): string {
  const parts = textTable([], partRows(scenario, result), 'll');
  const sections = [
    heading(title, scenario, result),
    cpuTime(result),
    parts,
    jobTable(result.jobs),
    outputs(result.jobs),
  ];
  return [...sections, `digest ${result.digest}`].filter(Boolean).join('\n\n');
}

function heading(
  title: string,
  { machine, run }: Scenario,
  { jobs, seed, time, end, partial }: RunResult,
): string {
  const allEnded = jobs.length > 0 && jobs.every(({ status }) => status !== 'unfinished');
  const ending = partial
    ? `PARTIAL RESULT: interrupted at ${formatDuration(end)} of simulated time`
    : `${formatDuration(end)} of simulated time${allEnded ? ', until the last job ended' : ''}`;
  const warmup =
    time === 0
      ? '; the warm-up was not over, so nothing is counted'
      : `; the first ${formatDuration(run.warmup)} are warm-up and are not counted`;
  return `${printable(title)}: ${plural(jobs.length, 'job')} on ${machine.preset}, seed ${seed}\n${ending}${run.warmup > 0 ? warmup : ''}`;
}

function cpuTime({ cpu, time }: RunResult): string {
  const uses = { busy: cpu.busyTime, stall: cpu.stallTime, overhead: cpu.overheadTime, idle: cpu.idleTime };
  const rows = Object.entries(uses).map(([use, spent], i) => {
    const share = time > 0 ? spent / time : 0;
    const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '·');
    return [i === 0 ? 'CPU   ' : '', use, bar, formatPercent(share), formatDuration(spent)];
  });
  return textTable([], rows, 'lll');
}

function partRows({ machine, monitor }: Scenario, result: RunResult): string[][] {
  const { cpu, memory, cache, paging, drum, alpha } = result;
  const row = (name: string, ...facts: (string | false)[]): string[] => [
    name,
    facts.filter(Boolean).join(', '),
  ];
  const orDash = (value: number | null, format: (value: number) => string): string =>
    value === null ? '-' : format(value);
  const { policy, scope } = monitor.paging;
  const boxUse =
    memory.boxUse.length <= MOST_BOXES_SHOWN
      ? memory.boxUse.map((use) => formatPercent(use)).join(' ')
      : `${formatPercent(Math.min(...memory.boxUse))} to ${formatPercent(Math.max(...memory.boxUse))}`;
  return [
    row(
      'Work',
      plural(cpu.instructions, 'instruction'),
      plural(cpu.references, 'reference'),
      plural(cpu.switches, 'switch', 'switches'),
    ),
    row(
      'Paging',
      `α = ${orDash(alpha, (value) => String(Number(value.toPrecision(4))))}`,
      plural(paging.faults, 'fault'),
      paging.sharedHits > 0 && `${formatCount(paging.sharedHits)} more met by shared pages`,
      cpu.references > 0 && `${scope} ${policy} with ${formatSize(machine.pageSize)}-word pages`,
    ),
    machine.cache === null
      ? row('Cache', 'none')
      : row(
          'Cache',
          `hit ratio ${orDash(cache.hitRatio, (ratio) => formatPercent(ratio, 2))}`,
          plural(cache.fetchMisses, 'fetch miss', 'fetch misses'),
          `speed ${orDash(cache.relativeSpeed, formatPercent)} of an all-buffer memory`,
        ),
    row(
      'Memory',
      `${memory.wordsPerCycle.toFixed(3)} words a cycle`,
      plural(memory.conflicts, 'conflict'),
      `longest stall ${formatDuration(cpu.longestStall)}`,
    ),
    row('', `boxes in use ${boxUse}`, `buses ${formatPercent(memory.busUse)}`),
    row(
      'Drum',
      `transferring ${formatPercent(drum.transferFraction)}`,
      `${plural(drum.reads, 'page')} in and ${formatCount(drum.writes)} out`,
      `mean response ${orDash(drum.meanResponse, formatDuration)}`,
      machine.drum.timing === 'rotating' && plural(drum.overruns, 'overrun'),
    ),
  ];
}

function jobTable(jobs: readonly JobResult[]): string {
  if (jobs.length === 0) return '';
  const rows = jobs
    .slice(0, MOST_JOBS_SHOWN)
    .map((job) => [
      job.name,
      job.status,
      job.queue,
      formatDuration(job.cpuTime),
      formatCount(job.instructions),
      formatCount(job.faults),
      job.finishTime === null ? '-' : formatDuration(job.finishTime),
    ]);
  const table = textTable(
    ['job', 'status', 'queue', 'CPU time', 'instructions', 'faults', 'ended at'],
    rows,
    'lll',
  );
  const more = jobs.length - rows.length;
  return more > 0 ? `${table}\n... and ${plural(more, 'more job')} (--json has them all)` : table;
}

/** What the jobs typed and why any failed. Jobs that said the same are shown once. */
function outputs(jobs: readonly JobResult[]): string {
  const namesBySaying = new Map<string, string[]>();
  for (const { name, output, error } of jobs) {
    const sayings = [output !== '' && `typed:\n${indented(output)}`, error !== null && `failed: ${error}`];
    for (const saying of sayings.filter((text) => text !== false)) {
      if (!namesBySaying.get(saying)?.push(name)) namesBySaying.set(saying, [name]);
    }
  }
  const named = (names: string[]): string =>
    names.length > 4 ? `${names[0]} and ${names.length - 1} others` : names.join(', ');
  return printable([...namesBySaying].map(([saying, names]) => `${named(names)} ${saying}`).join('\n'));
}

function indented(output: string): string {
  const lines = output.trimEnd().split(/\r*\n/);
  const shown = lines
    .slice(0, MOST_OUTPUT_LINES)
    .map((line) => (line.length > LONGEST_OUTPUT_LINE ? `${line.slice(0, LONGEST_OUTPUT_LINE)}...` : line));
  if (lines.length > shown.length)
    shown.push(`... and ${plural(lines.length - shown.length, 'more line')} (--json has them all)`);
  return shown.map((line) => `  ${line}`).join('\n');
}
