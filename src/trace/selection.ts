// Views of a machine's trace: the CPU's references, of one job or all, at logical or physical addresses.
import { InputError, quote } from '../core/errors.js';
import { IO_STORE } from '../core/references.js';
import type { Accesses, AccessReader, RunDetails } from './accesses.js';
import type { TraceOptions } from './options.js';

export interface Selection {
  job?: number;
  isPhysical?: boolean;
  ioStores?: boolean;
}

export interface SelectionOptions extends TraceOptions {
  /** Keeps the words that the drum stored, which have only physical addresses. */
  ioStores?: boolean;
}

/** What the options select. Only the machine's traces have jobs; the others have one address, whichever is asked for. */
export function selectionOf(
  { run }: AccessReader,
  { job, addresses, ioStores }: SelectionOptions,
): Selection {
  if (job !== undefined && !run)
    throw new InputError('only a .t940 trace that the machine made has jobs', { field: '--job' });
  return {
    job: run && job !== undefined ? findJob(run, String(job)) : undefined,
    isPhysical: addresses === 'physical',
    ioStores,
  };
}

function findJob({ jobs }: RunDetails, wanted: string): number {
  const place = { field: '--job' };
  if (/^\d{1,9}$/.test(wanted) && Number(wanted) < (jobs?.length ?? Infinity)) return Number(wanted);
  const matches = (jobs ?? []).flatMap((name, i) => (name === wanted ? [i] : []));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw new InputError(
      `${matches.length} jobs are named ${quote(wanted)}: give a number, such as ${matches[0]}`,
      place,
    );
  const known = jobs?.slice(0, 10).map((name, i) => `${i} (${name})`);
  const choice = known
    ? `its jobs are ${known.join(', ')}${jobs!.length > 10 ? ', ...' : ''}`
    : 'give a number from 0';
  throw new InputError(`the trace has no job ${quote(wanted)}: ${choice}`, place);
}

/**
 * Drops from the batch what is not selected. Where one address space is left, the job becomes 0.
 * @param keepsJobs leaves the jobs' numbers as they are
 */
export function select(batch: Accesses, { job, isPhysical, ioStores }: Selection, keepsJobs = false): void {
  let kept = 0;
  for (let i = 0; i < batch.count; i++) {
    if ((batch.kind[i] === IO_STORE && !ioStores) || (job !== undefined && batch.job[i] !== job)) continue;
    if (kept < i) {
      batch.kind[kept] = batch.kind[i];
      batch.low[kept] = batch.low[i];
      batch.high[kept] = batch.high[i];
      batch.size[kept] = batch.size[i];
      batch.job[kept] = batch.job[i];
      batch.time[kept] = batch.time[i];
      batch.physical[kept] = batch.physical[i];
    }
    if (isPhysical) batch.setAddress(kept, batch.physical[kept]);
    if (!keepsJobs && (isPhysical || job !== undefined)) batch.job[kept] = 0;
    kept++;
  }
  batch.count = kept;
}

export function selected(reader: AccessReader, selection: Selection, keepsJobs = false): AccessReader {
  if (!reader.run) return reader;
  return {
    format: reader.format,
    unit: reader.unit,
    run: reader.run,
    read(batch) {
      do {
        reader.read(batch);
        if (batch.count === 0) return;
        select(batch, selection, keepsJobs);
      } while (batch.count === 0);
    },
  };
}
