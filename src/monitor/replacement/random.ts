import type { ReplacementPolicy, ResidentPage } from './policy.js';

/** Evicts any page, each as likely as the next. */
export class EvictRandom<Page extends ResidentPage> implements ReplacementPolicy<Page> {
  private readonly pages: Page[] = [];

  constructor(private readonly random: () => number) {}

  add(page: Page): void {
    this.pages.push(page);
  }

  evict(): Page {
    return this.takeAt(Math.floor(this.random() * this.pages.length));
  }

  remove(page: Page): void {
    this.takeAt(this.pages.indexOf(page));
  }

  private takeAt(index: number): Page {
    const page = this.pages[index];
    this.pages[index] = this.pages[this.pages.length - 1];
    this.pages.pop();
    return page;
  }
}
