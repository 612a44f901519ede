// A machine's trace with its I/O stores kept, which only call-back wants.
import { InputError } from '../core/errors.js';
import { IO_STORE, type PageBatch } from '../core/references.js';
import { openTraceAccesses, traceName, type TraceFileOptions } from '../host/trace-file.js';
import type { AccessReader } from '../trace/accesses.js';
import { pagesOf, type Trace } from '../trace/trace.js';

/** Paging drops I/O stores, so they pass through it under a kind that is not in use. */
const KEPT_IO_STORE = 255;

/** An I/O store has only a physical address, so the whole trace is read at physical addresses. */
export function openWithIoStores(file: string, options: TraceFileOptions): Trace {
  const place = { field: '--call-back' };
  if (options.job !== undefined || options.addresses === 'logical') {
    throw new InputError(
      'this works on the physical addresses of all jobs: leave out --job and --addresses',
      place,
    );
  }
  const opened = openTraceAccesses(file, options);
  const { format, unit, run } = opened.reader;
  if (!run) {
    opened.close();
    throw new InputError('this needs I/O stores, which only a .t940 trace that the machine made has', place);
  }
  const read: AccessReader['read'] = (accesses) => {
    opened.reader.read(accesses);
    relabel(accesses, IO_STORE, KEPT_IO_STORE);
  };
  const trace = pagesOf(
    { ...opened, reader: { format, unit, run, read } },
    { ...options, file: traceName(file), addresses: 'physical' },
  );
  const next = trace.next.bind(trace);
  trace.next = () => {
    const batch = next();
    if (batch) relabel(batch, KEPT_IO_STORE, IO_STORE);
    return batch;
  };
  return trace;
}

function relabel({ count, kind }: Pick<PageBatch, 'count' | 'kind'>, from: number, to: number): void {
  for (let i = 0; i < count; i++) if (kind[i] === from) kind[i] = to;
}
