import type { SwappingConfig } from '../config.js';
import { wholeProgram } from './base.js';
import { FloorPlan } from './floor-plan.js';
import { loadOver } from './room.js';
import type { AllocationScheme, Block } from './scheme.js';

/** Static relocation: a job is bound to the place where it was first loaded, and waits until it can return there. */
export function staticRelocation(_setting: unknown, { placement }: SwappingConfig): AllocationScheme {
  const homes = new WeakMap<Block, number>();
  return {
    cut: wholeProgram,
    place([block], memory) {
      const plan = new FloorPlan(memory, [], { placement, partial: false });
      const home = homes.get(block) ?? plan.findPlace(block.length);
      if (home === null || !plan.canClear({ start: home, end: home + block.length })) return;
      homes.set(block, home);
      loadOver(block, home, memory, false);
    },
  };
}
