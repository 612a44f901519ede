// Drives the engine for a machine that has no clock.
import { recordsOf } from '../../core/wasm/record.js';
import type { Processor } from '../processor.js';
import type { Engine } from './engine.js';

/** In instructions. Optimised code, once it is ready, is swapped in only between calls. */
const LONGEST_BATCH = 50_000;

const newBatch = recordsOf(['budget', 'leeway']);

/** The function completes up to `budget` instructions, and returns how many. It stops at one that needs the processor. */
export function bareRunner(
  engine: Engine,
  processor: Processor,
  translationCost: number,
): (budget: number) => number {
  const { site } = engine;
  const profile = engine.newProfile(translationCost);
  const batch = newBatch(engine.arena);
  const source = 'runBatch(site, batch.budget, batch.leeway);';
  const driver = engine.driver({ source, library: {}, given: { site, batch } });
  return (budget) => {
    let done = 0;
    do {
      batch.budget = Math.min(budget - done, LONGEST_BATCH, Math.ceil(profile.allowance));
      batch.leeway = Math.min(budget - done - batch.budget, LONGEST_BATCH);
      engine.run(driver, processor, profile);
      done += site.progress.done;
    } while (site.orders.paused !== 0 && done < budget);
    return done;
  };
}
