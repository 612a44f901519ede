// Runs the command in the test's own process, which is much quicker than starting one. It has no standard input.
import { expect, vi } from 'vitest';
import { main } from '../../src/cli/main.js';
import { ROOT } from './cli.js';

/** @param line the arguments, or one text with a space between them */
export async function command(line, cwd = ROOT) {
  const output = { stdout: '', stderr: '' };
  const spies = ['stdout', 'stderr'].map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text) => {
      output[stream] += text;
      return true;
    }),
  );
  for (const stream of [process.stdout, process.stderr]) spies.push(vi.spyOn(stream, 'on').mockReturnThis());
  // Where yargs prints help, and then exits.
  spies.push(vi.spyOn(console, 'log').mockImplementation((text) => void (output.stdout += `${text}\n`)));
  spies.push(vi.spyOn(process, 'exit').mockImplementation(() => {}));
  process.chdir(cwd);
  try {
    await main(typeof line === 'string' ? line.split(' ') : line);
    return { status: process.exitCode ?? 0, ...output };
  } finally {
    process.exitCode = undefined;
    process.chdir(ROOT);
    for (const spy of spies) spy.mockRestore();
  }
}

export async function commandJson(line, cwd = ROOT) {
  const { status, stdout, stderr } = await command(
    typeof line === 'string' ? `${line} --json` : [...line, '--json'],
    cwd,
  );
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

/** Checks that the command exits 2 with no output, and returns its message. */
export async function refused(line, cwd = ROOT) {
  const { status, stdout, stderr } = await command(line, cwd);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/^ts940: /)]);
  return stderr;
}
