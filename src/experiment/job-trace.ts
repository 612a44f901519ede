// How a trace file becomes the references of a `trace` job.
import type { Resources } from '../machine/resources.js';
import type { TraceJobOptions } from '../scenario/schema.js';
import { BYTES_PER_WORD, parseFormat } from '../trace/formats.js';
import type { TraceOptions } from '../trace/options.js';
import type { Trace } from '../trace/trace.js';

export type JobTrace = ReturnType<Resources['trace']>;

/** Byte addresses become 4-byte words. An object or a name has no inside, so each is a page of its own. */
export function openJobTrace(
  open: (options: TraceOptions) => Trace,
  options: TraceJobOptions,
  pageSize: number,
): JobTrace {
  const source = open({
    ...options,
    format: options.format === undefined ? undefined : parseFormat(options.format),
    pageSize: (unit) => (unit === 'byte' ? pageSize * BYTES_PER_WORD : unit === 'word' ? pageSize : 1),
  });
  return { source, wordShift: source.unit === 'byte' ? Math.log2(BYTES_PER_WORD) : 0 };
}
