import { InputError } from '../core/errors.js';
import { detectEncoding } from '../core/text.js';
import type { AccessReader } from './accesses.js';
import type { ByteWindow } from './byte-window.js';
import { confirmDin, likeliestLabelled, titlesOfLabelled } from './detect-labelled.js';
import { formatOfName, parseFormat, type TraceFormat } from './formats.js';
import { type LabelledFormat, LabelledReader } from './labelled-reader.js';
import type { TraceOptions } from './options.js';
import { looksLikeOracle, OracleReader } from './oracle-reader.js';
import { PlainReader } from './plain-reader.js';
import { type Sample, sortLines } from './sample.js';
import { TextWindow } from './text-window.js';

const HEAD_BYTES = 1536;

/** The reader for a stream's format: the one given, or else the one that its contents and its name show. */
export function openReader(input: ByteWindow, options: TraceOptions): AccessReader {
  const format = options.format && parseFormat(options.format);
  const hint = formatOfName(options.file);
  const head = input.peek(HEAD_BYTES);
  const isOracle = looksLikeOracle(head);
  const isText = !isOracle && looksLikeText(head);
  if (format === 'oracleGeneral' && isText && head.length > 0)
    throw new InputError('this is text, not oracleGeneral: leave out --format', { offset: 0 });
  if (format ? format === 'oracleGeneral' : isOracle || (!isText && hint === 'oracleGeneral'))
    return new OracleReader(input);
  if (!isText && !format && !hint)
    throw new InputError('this is binary, but no trace format that can be told: name it with --format', {
      offset: 0,
    });
  return openTextReader(new TextWindow(input), { ...options, format }, hint);
}

function looksLikeText(head: Uint8Array): boolean {
  const isControl = (byte: number): boolean => byte < 9 || (byte > 13 && byte < 26);
  return detectEncoding(head) !== 'utf-8' || !head.subarray(0, 64).some(isControl);
}

function isLabelled(format: TraceFormat | undefined): format is LabelledFormat {
  return format === 'din' || format === 'xdin' || format === 'lackey';
}

function openTextReader(
  text: TextWindow,
  options: TraceOptions,
  hint: TraceFormat | undefined,
): AccessReader {
  const sample = sortLines(text.sample());
  const labelled = chooseLabelled(sample, options, hint);
  if (labelled) return new LabelledReader(text, labelled, titlesOfLabelled(sample.data));
  return new PlainReader(text, sample, options);
}

function chooseLabelled(
  { data }: Sample,
  options: TraceOptions,
  hint: TraceFormat | undefined,
): LabelledFormat | undefined {
  const { format } = options;
  if (format && !isLabelled(format)) return undefined;
  const likeliest = likeliestLabelled(data.slice(titlesOfLabelled(data).length));
  // People call both of Dinero's formats din, and no line fits both.
  if (format) return format === 'din' && likeliest === 'xdin' ? 'xdin' : format;
  if (options.column !== undefined || options.names) return undefined;
  if (isLabelled(hint)) return likeliest ?? hint;
  if (hint === 'csv' || hint === 'tsv') return undefined;
  return likeliest === 'din' && !confirmDin(data.slice(titlesOfLabelled(data).length))
    ? undefined
    : likeliest;
}
