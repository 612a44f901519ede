// A reference string as a textbook prints it: numbers or names, between spaces, commas, semicolons or line ends.
import { type Accesses, type AccessReader, BATCH_SIZE } from './accesses.js';
import { byteSet } from './digits.js';
import type { AddressUnit } from './formats.js';
import { LONGEST_NAME } from './limits.js';
import type { NameTable } from './name-table.js';
import type { TraceOptions } from './options.js';
import { MOST_TITLE_LINES, type Sample, type SampleLine, share, titleWarnings } from './sample.js';
import { NEWLINE, opensComment, type TextWindow } from './text-window.js';
import { isNumeral, ValueParser } from './values.js';

const SEPARATOR = byteSet(' \t\n\f\v,;\x1a');
/** Punctuation around a value, as in `["a", "b"]` or `7, 0, 1.` */
const OPENER = byteSet(`[({"'`);
const CLOSER = byteSet(`])}"'.`);
/** Words that head a list, and are hardly a page's name. */
const HEADING =
  /^(the )?((page|memory)[ _-]?)?(page|address|addr|ref|reference|trace|key|name|object|obj|block)(e?s)?([ _-]?(string|trace|ids?|numbers?|names?))?$/i;
/** `Reference string: ` or `w = ` before the first value. */
const LEAD_IN = /^[\p{L}][\p{L}\d _-]*(:(?=\s|$)|=(?=\s)|=(?=\d+[\s,]))/u;

export function wordsOf(line: string): string[] {
  return line
    .replace(/(^|[\s,;])(#|\/\/(\s|$)).*/, '')
    .split(/[ \t\f\v,;\cZ\u00a0]+/)
    .map((word) => word.replace(/^[[({"']+/, '').replace(/(?<![\])}"'.])[\])}"'.]+$/, ''))
    .filter(Boolean);
}

/** Whether a name would be read back from a plain string as it is. */
export function isPlainName(name: string): boolean {
  return !name.includes('\n') && wordsOf(name)[0] === name;
}

/** How many of the first lines are a title or a header. */
function countHeadings(data: readonly SampleLine[], { header, names }: TraceOptions): number {
  if (header === false) return 0;
  const lines = data.map(({ text }) => wordsOf(text.replace(LEAD_IN, '')));
  const isProse = (words: string[]): boolean =>
    words.some(
      (word) => /\p{L}{2}/u.test(word) && !isNumeral(word) && !/^[a-f]+$/i.test(word) && !/^\d/.test(word),
    );
  const first = lines.findIndex((words) => words.length > 0 && !isProse(words));
  const rest = lines.slice(first).flat();
  const isNumbers = !names && share(rest, (word) => /^\d/.test(word) || isNumeral(word)) > 0.9;
  const isLetters =
    !names && rest.length > 1 && rest.every((word) => word.length === 1) && lines[0].length > 1;
  const above = lines.slice(0, first).flat();
  // Names that come again are references, not a title.
  const isTitle = new Set(above).size > 0.7 * above.length && first <= MOST_TITLE_LINES && rest.length > 1;
  if (first > 0 && isTitle && (isNumbers || isLetters)) return first;
  const isHeading =
    data.length > 1 && HEADING.test(lines[0].join(' ')) && !lines.slice(1).flat().includes(lines[0][0]);
  return header || isHeading ? 1 : 0;
}

export class PlainReader implements AccessReader {
  readonly format = 'plain';
  readonly unit: AddressUnit;
  readonly names: NameTable | undefined;
  readonly reading: string[];
  private readonly values: ValueParser;
  private readonly headings: SampleLine[];

  constructor(
    private readonly text: TextWindow,
    sample: Sample,
    options: TraceOptions,
  ) {
    this.headings = sample.data.slice(0, countHeadings(sample.data, options));
    const data = sample.data.slice(this.headings.length);
    text.skipLines(this.headings.at(-1)?.line ?? 0);
    const leadIn = options.header === false ? undefined : LEAD_IN.exec(data[0]?.text ?? '')?.[0];
    if (leadIn) {
      text.skipLines(data[0].line - text.line);
      const length = text.peek(LONGEST_NAME).indexOf(leadIn.charCodeAt(leadIn.length - 1)) + 1;
      text.start += length;
      data[0] = { ...data[0], text: data[0].text.slice(leadIn.length) };
    }
    const words = data.flatMap(({ text, line }) => wordsOf(text).map((word) => ({ text: word, line })));
    this.values = new ValueParser(text, words, options);
    this.names = this.values.names;
    this.unit = this.names ? 'name' : 'byte';
    this.reading = [this.values.reading];
  }

  warnings(): string[] {
    return titleWarnings(this.headings);
  }

  read(batch: Accesses): void {
    const { text } = this;
    batch.count = 0;
    while (batch.count < BATCH_SIZE) {
      // A value that starts before `limit` ends within the window, or else it is too long.
      const limit = text.need(2 * LONGEST_NAME + 8) ? text.end - LONGEST_NAME - 4 : text.end;
      if (text.start === limit) return;
      this.readUpTo(limit, batch);
    }
  }

  private readUpTo(limit: number, batch: Accesses): void {
    const { text, values } = this;
    const { bytes, end: windowEnd } = text;
    let at = text.start;
    while (at < limit && batch.count < BATCH_SIZE) {
      if (SEPARATOR[bytes[at]]) {
        if (bytes[at++] === NEWLINE) text.line++;
        continue;
      }
      if (opensComment(bytes, at)) {
        text.start = at;
        return text.skipLine();
      }
      let start = at;
      while (at < windowEnd && !SEPARATOR[bytes[at]] && !isNoBreakSpace(bytes, at)) at++;
      if (at - start > LONGEST_NAME) throw values.tooLong();
      let end = at;
      if (isNoBreakSpace(bytes, at)) at += 2;
      while (start < end && OPENER[bytes[start]]) start++;
      while (start < end && CLOSER[bytes[end - 1]]) end--;
      if (start < end) values.parse(bytes, start, end, batch, batch.count++);
    }
    text.start = at;
  }
}

/** Strings copied from a web page or a PDF have these between their values. */
function isNoBreakSpace(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xc2 && bytes[at + 1] === 0xa0;
}
