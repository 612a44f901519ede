// One job's pages: the map that the CPU translates by, and the record of use that the monitor's policies read.
import { RelabelingMap } from '../cpu/relabeling.js';

/** What a job's pages hold, and what they are called. */
export interface PageContents {
  /** Jobs with the same identity may share their pure pages. Null if this job shares nothing. */
  readonly identity: string | null;
  isPure(page: number): boolean;
  /** A fresh copy of the page as the job starts; null for a job that has addresses but no contents. */
  initialWords(page: number): Int32Array | null;
  /** The job's own address of the page's first word. */
  firstAddress(page: number): number | bigint;
  label(page: number): string;
  /** Orders pages by name. */
  compare(a: number, b: number): number;
}

export class AddressSpace {
  readonly map: RelabelingMap;
  /** When each page was last used, on a clock that counts the references of all jobs. */
  lastUse: Float64Array;
  /** How often each page has been used, in memory or not, since the job began. */
  uses: Float64Array;
  /** 1 for a page that has been stored to since it came from the drum. */
  dirty: Uint8Array;
  /** Is told of each reference once it is recorded above, for a policy that acts at every one. */
  onReference: ((page: number) => void) | null = null;

  constructor(
    readonly contents: PageContents,
    pageSize: number,
    pages: number,
  ) {
    this.map = new RelabelingMap(pageSize, pages);
    this.lastUse = new Float64Array(pages);
    this.uses = new Float64Array(pages);
    this.dirty = new Uint8Array(pages);
  }

  /** Makes room for at least this many pages. */
  reserve(pages: number): void {
    if (pages <= this.uses.length) return;
    const copied = <Table extends Float64Array | Uint8Array>(from: Table, to: Table): Table => (
      to.set(from),
      to
    );
    this.map.grow(2 * pages);
    this.lastUse = copied(this.lastUse, new Float64Array(2 * pages));
    this.uses = copied(this.uses, new Float64Array(2 * pages));
    this.dirty = copied(this.dirty, new Uint8Array(2 * pages));
  }

  logicalAddress(page: number, line: number): number | bigint {
    const first = this.contents.firstAddress(page);
    return typeof first === 'bigint' ? first + BigInt(line) : first + line;
  }
}
