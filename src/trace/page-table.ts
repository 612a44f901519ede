import type { PageNames } from '../core/references.js';
import { joinHalves } from './accesses.js';
import { allocate, doubled, MOST_PAGES, tooManyPages } from './limits.js';

const SLOT = 4;
const FIRST_SLOT_BITS = 8;
const SPARSE_SLOTS = 1 << 18;

/** Pages as parallel arrays: the halves of their numbers, and their jobs. */
export type PageKeys = Readonly<Record<'low' | 'high' | 'job', Int32Array>>;

/** Gives each job's 64-bit page numbers small ids, in the order in which they appear. */
export class PageTable implements PageNames {
  count = 0;
  /** Open addressing. A slot is low, high, job and one more than the id, so that a look-up costs one cache miss. */
  private slots = new Int32Array(SLOT << FIRST_SLOT_BITS);
  private shift = 32 - FIRST_SLOT_BITS;
  private slotOfId: Int32Array = new Int32Array(256);
  private hasLaterJob = false;

  /** @param style how labels show page numbers: as the trace wrote its addresses */
  constructor(
    private readonly style: 'decimal' | 'hexadecimal' = 'decimal',
    private readonly limit = MOST_PAGES,
  ) {}

  idOf(low: number, high: number, job: number): number {
    const slot = find(this.slots, this.shift, low, high, job);
    const id = this.slots[slot + 3] - 1;
    return id >= 0 ? id : this.add(slot, low, high, job);
  }

  /** Sets `ids` for a whole batch of pages. */
  lookUp({ low, high, job }: PageKeys, count: number, ids: Int32Array): void {
    const { slots, shift } = this;
    if (findAtHome(slots, shift, low, high, job, count, ids) >= 0) return;
    for (let i = 0; i < count; i++) if (ids[i] < 0) ids[i] = this.idOf(low[i], high[i], job[i]);
  }

  label(page: number): string {
    const number = BigInt.asUintN(64, this.number(page));
    const text = this.style === 'decimal' ? String(number) : `0x${number.toString(16)}`;
    return this.hasLaterJob ? `${this.slots[this.slotOfId[page] + 2]}:${text}` : text;
  }

  /** Each job has an address space of its own, so a job's number stands above the 64 bits of its pages. */
  number(page: number): bigint {
    const slot = this.slotOfId[page];
    return (BigInt(this.slots[slot + 2]) << 64n) | joinHalves(this.slots[slot + 1], this.slots[slot]);
  }

  compare(a: number, b: number): number {
    const { slots } = this;
    const i = this.slotOfId[a];
    const j = this.slotOfId[b];
    return (
      slots[i + 2] - slots[j + 2] ||
      (slots[i + 1] >>> 0) - (slots[j + 1] >>> 0) ||
      (slots[i] >>> 0) - (slots[j] >>> 0)
    );
  }

  private add(slot: number, low: number, high: number, job: number): number {
    const id = this.count;
    if (id === this.limit) throw tooManyPages(this.limit);
    if (id === this.slotOfId.length) this.slotOfId = doubled(this.slotOfId);
    this.fill(slot, low, high, job, id);
    this.hasLaterJob ||= job !== 0;
    // A small table is kept sparse, so that nearly every page is in its home slot.
    const capacity = this.slots.length / SLOT;
    if (++this.count > capacity * (capacity < SPARSE_SLOTS ? 0.125 : 0.75)) this.grow();
    return id;
  }

  private fill(slot: number, low: number, high: number, job: number, id: number): void {
    this.slots[slot] = low;
    this.slots[slot + 1] = high;
    this.slots[slot + 2] = job;
    this.slots[slot + 3] = id + 1;
    this.slotOfId[id] = slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = allocate(() => new Int32Array(2 * old.length));
    this.shift--;
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at + 3] === 0) continue;
      this.fill(
        find(this.slots, this.shift, old[at], old[at + 1], old[at + 2]),
        old[at],
        old[at + 1],
        old[at + 2],
        old[at + 3] - 1,
      );
    }
  }
}

function homeSlot(shift: number, low: number, high: number, job: number): number {
  const mixed = Math.imul(low ^ Math.imul(high ^ Math.imul(job, 0x27d4eb2f), 0x42b2ae35), 0x45ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x61c88647) >>> shift) << 2;
}

/**
 * Sets the id of each page that is in its home slot, and -1 for the rest; the result is negative if there are any.
 * Nothing branches on what is loaded, so the processor can wait for many cache misses at once.
 */
function findAtHome(
  slots: Int32Array,
  shift: number,
  lows: Int32Array,
  highs: Int32Array,
  jobs: Int32Array,
  count: number,
  ids: Int32Array,
): number {
  let all = 0;
  // `|` in place of `+`, and on the arguments, spares the compiler its checks for overflow and type.
  const bits = shift | 0;
  for (let i = 0, end = count | 0; i < end; i++) {
    const low = lows[i];
    const high = highs[i];
    const job = jobs[i];
    const slot = homeSlot(bits, low, high, job);
    const difference = (slots[slot] ^ low) | (slots[slot | 1] ^ high) | (slots[slot | 2] ^ job);
    all |= ids[i] = (slots[slot | 3] - 1) | ((difference | (0 - difference)) >> 31);
  }
  return all;
}

/** The slot that holds the page, or the empty one where it belongs. */
function find(slots: Int32Array, shift: number, low: number, high: number, job: number): number {
  let slot = homeSlot(shift, low, high, job);
  while (
    (slots[slot] !== low || slots[slot + 1] !== high || slots[slot + 2] !== job) &&
    slots[slot + 3] !== 0
  )
    slot = (slot + SLOT) & (slots.length - 1);
  return slot;
}
