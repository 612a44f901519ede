import type { ReplacementPolicy, ResidentPage } from './policy.js';

/** The use bit is set while the page's last use differs from the one that the hand saw. */
interface Slot<Page> {
  readonly page: Page;
  lastUseSeen: number;
}

/** Second chance: the hand clears use bits until it finds one clear. A page comes in with its bit set. */
export class Clock<Page extends ResidentPage> implements ReplacementPolicy<Page> {
  private readonly slots: (Slot<Page> | null)[] = [];
  private readonly vacant: number[] = [];
  private hand = 0;

  add(page: Page): void {
    this.slots[this.vacant.shift() ?? this.slots.length] = { page, lastUseSeen: -1 };
  }

  evict(): Page {
    for (;;) {
      const index = this.hand;
      const slot = this.slots[index];
      this.hand = (index + 1) % this.slots.length;
      if (slot === null) continue;
      if (slot.lastUseSeen === slot.page.lastUse) {
        this.vacate(index);
        return slot.page;
      }
      slot.lastUseSeen = slot.page.lastUse;
    }
  }

  remove(page: Page): void {
    this.vacate(this.slots.findIndex((slot) => slot?.page === page));
  }

  private vacate(index: number): void {
    this.slots[index] = null;
    this.vacant.push(index);
  }
}
