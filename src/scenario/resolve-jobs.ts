// Turns a scenario's `jobs` into one entry for each job.
import { InputError } from '../core/errors.js';
import { formatCount } from '../core/format.js';
import { parseProgramModel, type ProgramModel } from '../core/program-model.js';
import { MOST_JOBS, type ParsedScenario, type TraceJobOptions, traceOptions } from './schema.js';

export type Workload =
  | { kind: 'rom'; rom: string; input: string | null; shared: boolean }
  | { kind: 'trace'; trace: string; options: TraceJobOptions }
  | { kind: 'model'; model: string | ProgramModel; stores: number | null; references: number | null }
  | { kind: 'faults'; mean: number };

export interface JobConfig {
  name: string;
  /** Which entry of the scenario's `jobs` it comes from, and which of that entry's `count` it is. */
  entry: number;
  copy: number;
  workload: Workload;
}

type Given = NonNullable<ParsedScenario['jobs']>[number];

const KINDS = ['rom', 'trace', 'model', 'faults'] as const;

/** The keys that only one kind of job takes. */
const KIND_OF_KEY: Partial<Record<keyof Given, Workload['kind']>> = {
  input: 'rom',
  shared: 'rom',
  ...Object.fromEntries(Object.keys(traceOptions.shape).map((key) => [key, 'trace'])),
  stores: 'model',
  references: 'model',
};

export function resolveJobs(given: readonly Given[] = []): JobConfig[] {
  const total = given.reduce((sum, { count = 1 }) => sum + count, 0);
  if (total > MOST_JOBS) {
    throw new InputError(`${formatCount(total)} jobs is past the limit of ${formatCount(MOST_JOBS)}`, {
      field: 'jobs',
    });
  }
  const jobs = given.flatMap((job, entry) => {
    const workload = resolveWorkload(job, `jobs.${entry}`);
    const name = job.name ?? nameOf(workload);
    return Array.from({ length: job.count ?? 1 }, (_, copy) => ({ name, entry, copy, workload }));
  });
  numberNamesakes(jobs);
  return jobs;
}

function resolveWorkload(job: Given, field: string): Workload {
  const kinds = KINDS.filter((kind) => job[kind] !== undefined);
  if (kinds.length !== 1) {
    const found = kinds.length === 0 ? 'none' : kinds.join(' and ');
    throw new InputError(`a job needs exactly one of ${KINDS.join(', ')}, and this has ${found}`, { field });
  }
  for (const key of Object.keys(job) as (keyof Given)[]) {
    const kind = KIND_OF_KEY[key] ?? kinds[0];
    if (kind !== kinds[0])
      throw new InputError(`only a ${kind} job takes this key`, { field: `${field}.${key}` });
  }
  const { rom, trace, model, faults } = job;
  if (rom !== undefined) return { kind: 'rom', rom, input: job.input ?? null, shared: job.shared ?? false };
  if (trace !== undefined) {
    const options = Object.entries(job).filter(([key]) => key in traceOptions.shape);
    return { kind: 'trace', trace, options: Object.fromEntries(options) };
  }
  if (model !== undefined) {
    const resolved = typeof model === 'string' ? model : inlineModel(model, `${field}.model`);
    return { kind: 'model', model: resolved, stores: job.stores ?? null, references: job.references ?? null };
  }
  if (faults?.mean === undefined) {
    throw new InputError('needs the mean time between faults, as in { mean: 10ms }', {
      field: `${field}.faults`,
    });
  }
  return { kind: 'faults', mean: faults.mean };
}

function inlineModel(data: unknown, field: string): ProgramModel {
  try {
    return parseProgramModel(data);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason, { field: [field, error.place.field].filter(Boolean).join('.') });
  }
}

/** A file's name without its folder, so that a result does not depend on where the files lie. */
function nameOf(workload: Workload): string {
  if (workload.kind === 'faults') return 'faults';
  const source =
    workload.kind === 'rom' ? workload.rom : workload.kind === 'trace' ? workload.trace : workload.model;
  return typeof source === 'string' ? source.replace(/^.*[\\/]/, '').replace(/\.asm$/i, '') : source.kind;
}

function numberNamesakes(jobs: JobConfig[]): void {
  const byName = new Map<string, JobConfig[]>();
  for (const job of jobs) {
    if (!byName.get(job.name)?.push(job)) byName.set(job.name, [job]);
  }
  for (const namesakes of byName.values()) {
    if (namesakes.length > 1) namesakes.forEach((job, i) => (job.name += `#${i + 1}`));
  }
}
