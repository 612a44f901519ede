// The first lines of a text trace, from which its format and layout are decided.
import { quote } from '../core/errors.js';

export interface SampleLine {
  /** Trimmed, and never empty. */
  text: string;
  /** Its number, from 1. */
  line: number;
}

export interface Sample {
  /** The lines that are neither blank nor comments. */
  data: SampleLine[];
  /** The comment lines, without their marks: a header may be among them. */
  comments: SampleLine[];
}

/** The most lines of title and header that may stand above the first record. */
export const MOST_TITLE_LINES = 8;

export function sortLines(lines: readonly string[]): Sample {
  const sample: Sample = { data: [], comments: [] };
  lines.forEach((raw, i) => {
    // Tabs stay, since they may mark empty fields.
    const text = raw.replace(/^ +/, '').trimEnd();
    const mark = /^\s*(#+|\/\/(?=\s|$))/.exec(text);
    if (mark) sample.comments.push({ text: text.slice(mark[0].length).trim(), line: i + 1 });
    else if (/[^\s,;"\cZ]/.test(text)) sample.data.push({ text, line: i + 1 });
  });
  return sample;
}

export function titleWarnings(titles: readonly SampleLine[]): string[] {
  return titles.map(
    ({ text, line }) => `line ${line}, ${quote(text)}, was taken for a heading and not counted`,
  );
}

export function share<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}
