export const NOT_IN_HEAP = -1;

/** An item knows its own place, so that it can be taken out in O(log n). It is in one heap at most. */
export interface HeapItem {
  heapIndex: number;
}

/** A binary heap whose top is the item that comes `before` all the others. */
export class Heap<Item extends HeapItem> {
  private readonly items: Item[] = [];

  constructor(private readonly before: (a: Item, b: Item) => boolean) {}

  get top(): Item | undefined {
    return this.items.length > 0 ? this.items[0] : undefined;
  }

  /** Adds an item, or moves one whose key has changed. */
  place(item: Item): void {
    if (item.heapIndex === NOT_IN_HEAP) item.heapIndex = this.items.push(item) - 1;
    const { items } = this;
    let index = item.heapIndex;
    while (index > 0 && this.before(item, items[(index - 1) >> 1])) {
      index = this.fill(index, (index - 1) >> 1);
    }
    for (let child = 2 * index + 1; child < items.length; child = 2 * index + 1) {
      if (child + 1 < items.length && this.before(items[child + 1], items[child])) child++;
      if (!this.before(items[child], item)) break;
      index = this.fill(index, child);
    }
    items[index] = item;
    item.heapIndex = index;
  }

  remove(item: Item): void {
    if (item.heapIndex === NOT_IN_HEAP) return;
    const last = this.items.pop() ?? item;
    if (last !== item) {
      last.heapIndex = item.heapIndex;
      this.place(last);
    }
    item.heapIndex = NOT_IN_HEAP;
  }

  pop(): Item | undefined {
    const { top } = this;
    if (top) this.remove(top);
    return top;
  }

  /** Moves the item at `from` into the gap, and returns the new gap. */
  private fill(gap: number, from: number): number {
    const moved = this.items[from];
    this.items[gap] = moved;
    moved.heapIndex = gap;
    return from;
  }
}
