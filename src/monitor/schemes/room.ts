// Steps that the schemes have in common.
import { type Extent, lengthOf, overlapOf } from '../../core/extent.js';
import type { SwappingConfig } from '../config.js';
import type { Block, Memory } from './scheme.js';

export function wordsInMemory({ extent }: Block): number {
  return extent === null ? 0 : lengthOf(extent);
}

export function isMissing(block: Block): boolean {
  return wordsInMemory(block) < block.length;
}

export function totalLength(blocks: readonly Block[]): number {
  return blocks.reduce((sum, { length }) => sum + length, 0);
}

/** The first of these holes that is long enough, or the shortest. */
export function chooseHole(
  holes: readonly Extent[],
  length: number,
  placement: SwappingConfig['placement'],
): Extent | undefined {
  let best: Extent | undefined;
  for (const hole of holes) {
    if (lengthOf(hole) < length) continue;
    if (placement === 'first-fit') return hole;
    if (best === undefined || lengthOf(hole) < lengthOf(best)) best = hole;
  }
  return best;
}

/** Evicts until this many words are free, wherever they lie. If they cannot be, it evicts nothing and is false. */
export function makeFree(words: number, memory: Memory): boolean {
  let free = memory.holes.reduce((sum, hole) => sum + lengthOf(hole), 0);
  const victims: Block[] = [];
  for (const block of memory.victims()) {
    if (free >= words) break;
    victims.push(block);
    free += wordsInMemory(block);
  }
  if (free < words) return false;
  for (const block of victims) memory.evict(block);
  return true;
}

/** Loads a block in place of whatever lies there: all of each, or only the `partial` end that is in the way. */
export function loadOver(block: Block, address: number, memory: Memory, partial: boolean): void {
  const wanted = { start: address, end: address + block.length };
  const isFree = memory.holes.some((hole) => overlapOf(hole, wanted) === block.length);
  for (const other of isFree ? [] : [...memory.blocks]) {
    if (other !== block && other.extent !== null && overlapOf(other.extent, wanted) > 0)
      memory.evict(other, partial ? wanted : undefined);
  }
  memory.load(block, address);
}
