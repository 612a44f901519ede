import type { PageNames } from '../../core/references.js';

/** Below this a page's id is found in an array, and above it in a map. */
const SMALL = 2 ** 16;

/** Gives ids to the page numbers of a running machine's trace, as a trace reader does for a file's. */
export class PageNumbers implements PageNames {
  private readonly numbers: (number | bigint)[] = [];
  private readonly smallIds: (number | undefined)[] = [];
  private readonly largeIds = new Map<number | bigint, number>();

  /** @param order for a job that replays names, whose pages are numbered by first use, the order of those names */
  constructor(private readonly order?: (a: number, b: number) => number | undefined) {}

  get count(): number {
    return this.numbers.length;
  }

  idOf(page: number | bigint): number {
    if (typeof page === 'number' && page < SMALL)
      return (this.smallIds[page] ??= this.numbers.push(page) - 1);
    const id = this.largeIds.get(page) ?? this.numbers.push(page) - 1;
    this.largeIds.set(page, id);
    return id;
  }

  label(id: number): string {
    return String(this.numbers[id]);
  }

  number(id: number): bigint {
    return BigInt(this.numbers[id]);
  }

  compare(a: number, b: number): number {
    const [first, second] = [this.numbers[a], this.numbers[b]];
    return this.order?.(Number(first), Number(second)) ?? (first < second ? -1 : first > second ? 1 : 0);
  }
}
