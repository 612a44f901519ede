import type { PageBatch, PageNames } from '../core/references.js';

/** Something that is fed a reference string a batch at a time. Each analyzer adds its own way to ask for results. */
export interface Analyzer {
  feed(batch: PageBatch): void;
  /** Ends a warm-up: forgets what was counted and keeps the state. */
  clearCounts(): void;
}

/** Orders pages by name. Of two pages with equal priority, the greater goes first. */
export type PageOrder = Pick<PageNames, 'compare'>;

/** A view of part of a batch. */
export function sliceBatch({ page, kind, offset }: PageBatch, start: number, end: number): PageBatch {
  return {
    count: end - start,
    page: page.subarray(start, end),
    kind: kind.subarray(start, end),
    offset: offset.subarray(start, end),
  };
}
