import type { Machine } from './machine.js';

/** How long the machine keeps the thread at a stretch, and roughly how long each piece of that should take. */
const STRETCH_MS = 100;
const PIECE_MS = 10;

/**
 * Runs a machine in stretches of about a tenth of a second, until it is done or `between` says to stop.
 * `between` is the caller's chance to show progress and to let signals and messages in.
 */
export async function runPaced(machine: Machine, between: () => Promise<boolean>): Promise<void> {
  let piece = 1000 * machine.scenario.machine.cpu.cycle;
  do {
    const stretchEnd = Date.now() + STRETCH_MS;
    for (let began = Date.now(); began < stretchEnd && !machine.done;) {
      machine.advanceTo(machine.now + piece);
      const ended = Date.now();
      piece = ended - began < PIECE_MS ? Math.min(2 * piece, 1e10) : Math.ceil(piece / 2);
      began = ended;
    }
  } while (!machine.done && (await between()));
}

/** The run ends at `until` or with its last job, so it is as far along as the further of the two. */
export function shareDone({ now, scenario, parts: { monitor } }: Machine): number {
  return Math.max(
    now / (scenario.run.until ?? Infinity),
    monitor.jobs.length && 1 - monitor.unfinished / monitor.jobs.length,
  );
}
