import type { ReplacementPolicy, ResidentPage } from './policy.js';

/** Evicts the most used page; of equals, the one with the greatest name. Any page may have risen, so it scans. */
export class Mfu<Page extends ResidentPage> implements ReplacementPolicy<Page> {
  private readonly pages = new Set<Page>();

  add(page: Page): void {
    this.pages.add(page);
  }

  evict(): Page {
    const victim = [...this.pages].reduce((most, page) =>
      (page.uses - most.uses || page.compare(most)) > 0 ? page : most,
    );
    this.pages.delete(victim);
    return victim;
  }

  remove(page: Page): void {
    this.pages.delete(page);
  }
}
