import type { ReplacementPolicy, ResidentPage } from './policy.js';

/** Evicts the page that came in first. */
export class Fifo<Page extends ResidentPage> implements ReplacementPolicy<Page> {
  private readonly pages = new Set<Page>();
  /** A set's iterator sees later additions. Keeping one avoids stepping over the evicted again and again. */
  private readonly oldestFirst = this.pages.values();

  add(page: Page): void {
    this.pages.add(page);
  }

  evict(): Page {
    const page = this.oldestFirst.next().value;
    if (page === undefined) throw new Error('there is no page to evict');
    this.pages.delete(page);
    return page;
  }

  remove(page: Page): void {
    this.pages.delete(page);
  }
}
