import type { Extent } from '../../core/extent.js';

/** The free words of memory. */
export class Holes {
  /** Ascending, and never touching. */
  readonly list: Extent[];

  constructor(words: number) {
    this.list = [{ start: 0, end: words }];
  }

  /** False, with nothing changed, unless all the words were free. */
  take({ start, end }: Extent): boolean {
    const index = this.firstEndingAfter(start);
    const hole = this.list.at(index);
    if (hole === undefined || !Number.isInteger(start) || hole.start > start || hole.end < end) return false;
    const left = [
      { start: hole.start, end: start },
      { start: end, end: hole.end },
    ];
    this.list.splice(index, 1, ...left.filter((piece) => piece.start < piece.end));
    return true;
  }

  give({ start, end }: Extent): void {
    const { list } = this;
    const next = this.firstEndingAfter(start);
    const from = next > 0 && list[next - 1].end === start ? next - 1 : next;
    const to = next < list.length && list[next].start === end ? next + 1 : next;
    list.splice(from, to - from, {
      start: from < next ? list[from].start : start,
      end: to > next ? list[next].end : end,
    });
  }

  private firstEndingAfter(address: number): number {
    let first = 0;
    for (let past = this.list.length; first < past;) {
      const middle = (first + past) >> 1;
      if (this.list[middle].end <= address) first = middle + 1;
      else past = middle;
    }
    return first;
  }
}
