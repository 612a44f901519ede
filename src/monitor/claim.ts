import type { AddressSpace } from '../workload/address-space.js';
import type { Page } from './page-store.js';
import type { ResidentPage } from './replacement/policy.js';

/** A page as one allotment has it: under local scope for one job, under global scope for all that share it. */
export class Claim implements ResidentPage {
  /** Whether it takes up one of the allotment's frames. */
  active = false;
  /** Whether the replacement policy has it. */
  evictable = false;
  /** The jobs that wait to make a reference to it. Until they have, it stays. */
  holds = 0;

  constructor(
    readonly page: Page,
    private readonly spaces: readonly AddressSpace[],
  ) {}

  get lastUse(): number {
    let last = 0;
    for (const space of this.spaces) last = Math.max(last, space.lastUse[this.page.number]);
    return last;
  }

  get uses(): number {
    let uses = 0;
    for (const space of this.spaces) uses += space.uses[this.page.number];
    return uses;
  }

  compare({ page }: Claim): number {
    return this.page.job - page.job || page.contents.compare(this.page.number, page.number);
  }

  map(start: number): void {
    const { number, contents } = this.page;
    for (const space of this.spaces) space.map.set(number, start, !contents.isPure(number));
  }

  /** Takes the page out of the maps, and says whether it was stored to. */
  unmap(): boolean {
    const { number } = this.page;
    let dirty = false;
    for (const space of this.spaces) {
      dirty ||= space.dirty[number] === 1;
      space.dirty[number] = 0;
      space.map.clear(number);
    }
    return dirty;
  }
}
