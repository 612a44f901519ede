// The LRU stack, in O(log pages) a reference and about 6 bytes a page.
//
// Each reference takes the next of a row of slots, and a bit marks the slots that are still some page's
// latest. A page's depth is the number of marks from its slot on. A Fenwick tree counts the marks in the
// finished 32-bit words. When the row runs out the marks are packed to its start, so its length follows
// the number of pages and not of references.
import { reaching } from '../arrays.js';
import { ABSENT, type Stack } from './stack.js';

const SLOTS_PER_PAGE = 4;

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x5555_5555);
  const nibbles = (pairs & 0x3333_3333) + ((pairs >>> 2) & 0x3333_3333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f_0f0f, 0x0101_0101) >>> 24;
}

export class RecencyStack implements Stack {
  /** Each page's slot. Slot 0 is never given out, so it means none. */
  private slots = new Int32Array(0);
  private marks = new Int32Array(2);
  /** Node i, from 1, sums the words from i up to but not including i + lowest bit of i. */
  private tree = new Int32Array(2);
  private next = 1;
  private pages = 0;

  reference(page: number): number {
    if (page >= this.slots.length) this.slots = reaching(this.slots, page);
    const slot = this.slots[page];
    let depth = ABSENT;
    if (slot === 0) {
      this.pages++;
    } else {
      if (slot === this.next - 1) return 1;
      depth = this.depthOf(slot);
      this.marks[slot >> 5] &= ~(1 << slot);
      if (slot >> 5 !== this.next >> 5) this.addToTree(slot >> 5, -1);
    }
    const taken = this.next++;
    this.slots[page] = taken;
    this.marks[taken >> 5] |= 1 << taken;
    if ((taken & 31) === 31) this.finishWord(taken >> 5);
    return depth;
  }

  find(page: number): number {
    return page < this.slots.length && this.slots[page] !== 0 ? this.depthOf(this.slots[page]) : ABSENT;
  }

  private depthOf(slot: number): number {
    const { marks, tree } = this;
    const open = this.next >> 5;
    let depth = countBits((marks[slot >> 5] >>> slot) | 0);
    if (slot >> 5 === open) return depth;
    for (let node = (slot >> 5) + 1; node < open; node += node & -node) depth += tree[node];
    return depth + countBits(marks[open]);
  }

  private addToTree(word: number, change: number): void {
    const tree = this.tree;
    for (let node = word; node > 0; node &= node - 1) tree[node] += change;
  }

  private finishWord(word: number): void {
    if (word + 1 === this.marks.length) this.pack();
    else this.addToTree(word, countBits(this.marks[word]));
  }

  private pack(): void {
    const { slots, marks, tree: before } = this;
    for (let word = 0, total = 0; word < marks.length; word++) {
      before[word] = total;
      total += countBits(marks[word]);
    }
    for (let page = 0; page < slots.length; page++) {
      const slot = slots[page];
      if (slot !== 0) slots[page] = before[slot >> 5] + countBits(marks[slot >> 5] << (31 - (slot & 31)));
    }

    // Packing visits every page id, used or not, so the row must be long enough to pay for that too.
    const words = ((SLOTS_PER_PAGE * this.pages + (slots.length >> 2)) >> 5) + 8;
    this.marks = words > marks.length ? new Int32Array(words) : marks.fill(0);
    this.tree = words > marks.length ? new Int32Array(words) : before.fill(0);
    this.next = this.pages + 1;
    const open = this.next >> 5;
    this.marks.fill(-1, 0, open);
    this.marks[open] = ~(-1 << this.next);
    this.marks[0] &= ~1;
    for (let node = 1; node < open; node++) this.tree[node] = 32 * Math.min(node & -node, open - node);
  }
}
