import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/ts940.js');

/** Runs the built command, as a user would. */
export function ts940(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    ...options,
  });
  return { status, stdout, stderr };
}

export function ts940Json(args, options = {}) {
  const { status, stdout, stderr } = ts940([...args, '--json'], options);
  expect(stderr).toBe('');
  expect(status).toBe(0);
  return JSON.parse(stdout);
}

/** Checks that the command exits 2 with no output and no stack trace, and returns its message. */
export function refusal(args, options = {}) {
  const { status, stdout, stderr } = ts940(args, options);
  expect(stderr).toMatch(/^ts940: /);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(stdout).toBe('');
  expect(status).toBe(2);
  return stderr;
}

/** Runs a script in a shell in which `ts940` is the command. */
export function shell(script, cwd = ROOT) {
  return spawnSync('bash', ['-c', `ts940() { "$0" "$BIN" "$@"; }; ${script}`, process.execPath], {
    cwd,
    env: { ...process.env, BIN },
    encoding: 'utf8',
  });
}

/** A folder that holds `files` (name to contents) and goes when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'ts940 é '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}
