import { reaching } from './arrays.js';
import { ABSENT } from './stacks/stack.js';

/** How often each stack distance occurred: Mattson's n(Δ). */
export class DistanceCounts {
  private counts = new Float64Array(1);

  add(distance: number): void {
    if (distance >= this.counts.length) this.counts = reaching(this.counts, distance);
    this.counts[distance]++;
  }

  clear(): void {
    this.counts.fill(0);
  }

  /** For each of `depths`, the references that lay deeper or were absent. */
  beyond(depths: readonly number[]): number[] {
    const deeper = new Float64Array(this.counts.length);
    let total = this.counts[ABSENT];
    for (let depth = deeper.length - 1; depth >= 0; depth--) {
      deeper[depth] = total;
      total += this.counts[depth];
    }
    return depths.map((depth) => deeper[Math.min(depth, deeper.length - 1)]);
  }
}
