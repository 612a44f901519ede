// Runs a machine at the terminal: it shows progress once the run has taken a while, and stops at Ctrl-C.
import { setImmediate } from 'node:timers/promises';
import { SingleBar } from 'cli-progress';
import { formatCount, formatDuration } from '../core/format.js';
import type { Machine } from '../machine/machine.js';
import { runPaced } from '../machine/paced-run.js';

const QUIET_MS = 400;

/** Leaves the machine not done if it was interrupted. */
export async function runWithProgress(machine: Machine, stop: AbortSignal): Promise<void> {
  const started = Date.now();
  let bar: SingleBar | undefined;
  try {
    await runPaced(machine, async () => {
      if (process.stderr.isTTY && Date.now() - started > QUIET_MS) {
        const { share, text } = progressOf(machine);
        if (!bar) {
          bar = new SingleBar({ format: '{bar} {text}', barsize: 16, clearOnComplete: true, linewrap: true });
          bar.start(1, share, { text });
        }
        bar.update(share, { text });
      }
      await setImmediate();
      return !stop.aborted;
    });
  } finally {
    bar?.stop();
  }
}

/** The run ends at `until` or with its last job, so it is as far along as the further of the two. */
function progressOf({ now, scenario, parts }: Machine): { share: number; text: string } {
  const { jobs, unfinished } = parts.monitor;
  const ended = jobs.length - unfinished;
  const instructions = jobs.reduce((sum, { program }) => sum + program.instructions, 0);
  return {
    share: Math.max(now / (scenario.run.until ?? Infinity), ended / Math.max(jobs.length, 1)),
    text: `${formatDuration(now)}, ${formatCount(instructions)} instructions, ${ended} of ${jobs.length} jobs done`,
  };
}
