import { InputError } from '../core/errors.js';
import type { TraceSink } from '../core/references.js';
import { Accesses, type RunDetails } from './accesses.js';
import { guarded, type OpenedTrace } from './trace.js';

/** Hands every record of a machine's trace to `sink`, just as the machine did, and returns what it noted of the run. */
export function replayRecords({ reader, close }: OpenedTrace, sink: TraceSink, file?: string): RunDetails {
  return guarded(file, close, () => {
    if (!reader.run)
      throw new InputError('only a .t940 trace that the machine made has times, jobs and physical addresses');
    const batch = new Accesses();
    for (reader.read(batch); batch.count > 0; reader.read(batch)) {
      for (let i = 0; i < batch.count; i++)
        sink.record(batch.time[i], batch.job[i], batch.kind[i], batch.compactAddress(i), batch.physical[i]);
    }
    return reader.run;
  });
}
