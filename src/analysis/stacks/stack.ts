/** The distance of a page that is not on the stack: infinite, in Mattson's terms. */
export const ABSENT = 0;

/** Mattson's `#`: the empty frame that a page leaves when it is called back. */
export const VACANT = -1;

/** The contents of memories of every capacity at once: one of C frames holds the top C entries. */
export interface Stack {
  /** Brings a page to the top, and returns the depth it was at, from 1. */
  reference(page: number): number;
  /** The same for a run of pages, where that is quicker. It sets `depths`. */
  referenceAll?(pages: Int32Array, count: number, depths: Int32Array): void;
  /** A page's depth, with nothing changed. */
  find(page: number): number;
  /** Counts a reference towards the priorities, with no page moved. */
  observe?(page: number): void;
  /** Leaves an empty frame where the page is, if it is on the stack. */
  vacate?(page: number): void;
}

export interface VisibleStack extends Stack {
  /** Pages and VACANT entries, from the top. */
  contents(): number[];
}
