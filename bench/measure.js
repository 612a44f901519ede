// Times whole processes with benny, as a user would meet them: start-up is included.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import benny from 'benny';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** One core, where the system lets that be asked for, so that no compiler thread works for free. */
const ONE_CORE = spawnSync('taskset', ['-c', '0', 'true']).status === 0 ? ['taskset', '-c', '0'] : [];
export const isPinned = ONE_CORE.length > 0;

export const ts940 = (...args) => [process.execPath, `${ROOT}bin/ts940.js`, ...args];

/** Runs a command to its end, and gives what it printed. */
export function runOnce({ command, input, cwd = ROOT, allCores = false }) {
  const [file, ...args] = allCores ? command : [...ONE_CORE, ...command];
  const stdin = input === undefined ? 'ignore' : openSync(input, 'r');
  const { status, stdout, stderr, error } = spawnSync(file, args, {
    cwd,
    stdio: [stdin, 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (input !== undefined) closeSync(stdin);
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${error?.message ?? stderr}`);
  return { stdout, stderr };
}

/** The seconds of one run of a command, after one to warm the disk cache, and what it printed. `before` runs ahead of each sample, and is timed too. */
export async function measure(name, { before, ...process }) {
  let printed;
  const sample = () => {
    before?.();
    printed = runOnce(process);
  };
  const { results } = await benny.suite(
    name,
    benny.add(name, sample, { minSamples: 1, maxTime: 0, minTime: 0.001, delay: 0 }),
  );
  return { seconds: results[0].details.median, ...printed };
}
