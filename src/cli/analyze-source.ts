// Opens a trace in the way that an analysis needs, and runs the analysis.
import { statSync } from 'node:fs';
import { analyze, type AnalysisSource } from '../analysis/analysis.js';
import type { AnalysisOptions } from '../analysis/options.js';
import { groupIntoSectors } from '../analysis/sectors.js';
import { atPlace, InputError } from '../core/errors.js';
import { onFile } from '../host/files.js';
import { openTrace, traceName } from '../host/trace-file.js';
import type { AnalyzedTrace } from '../report/analysis-text.js';
import type { Trace } from '../trace/trace.js';
import { openWithIoStores } from './analyze-call-back.js';
import { namingFlags } from './analyze-options.js';
import { printWarnings, traceOptionsFrom, type TraceArguments } from './trace-options.js';

export function analyzeTrace(args: TraceArguments, options: AnalysisOptions): AnalyzedTrace {
  const { sectorCache } = options;
  const given = traceOptionsFrom(args);
  const traceOptions = { ...given, pageSize: sectorCache?.block ?? given.pageSize };
  let first: Trace | undefined;
  const open = (): AnalysisSource => {
    const trace = (options.callBack ? openWithIoStores : openTrace)(args.trace, traceOptions);
    first ??= trace;
    if (!sectorCache) return trace;
    if (trace.unit === 'name')
      throw new InputError('a sector cache needs addresses, and this trace has names');
    return groupIntoSectors(trace, sectorCache);
  };
  const canReopen = args.trace !== '-' && onFile(args.trace, () => statSync(args.trace).isFile());
  const file = traceName(args.trace);
  const result = namingFlags(() => atPlace({ file }, () => analyze(canReopen ? open : open(), options)));
  const { format, unit, pageSize } = first!;
  printWarnings(args.trace, first!.warnings());
  return { trace: file, format, unit, pageSize: sectorCache?.sector ?? pageSize, ...result };
}
