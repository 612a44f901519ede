// What all the commands have in common.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { BIN, refusal, scratch, ts940, ts940Json } from '../support/cli.js';

/** A shell, in which `ts940` is the command. */
const shell = (script, cwd) =>
  spawnSync('bash', ['-c', `ts940() { "$0" "$BIN" "$@"; }; ${script}`, process.execPath], {
    cwd,
    env: { ...process.env, BIN },
    encoding: 'utf8',
  });

test.each(COMMANDS.map(({ usage }) => usage.split(' ')[0]))("%s's help has an example", (name) => {
  expect(ts940([name, '--help']).stdout).toMatch(new RegExp(`Examples:\n.*ts940 ${name}`));
});

test('a mistyped command, an unknown option and an option with no value are refused', () => {
  expect(refusal(['rnu'])).toMatch(/Did you mean run/);
  expect(refusal(['run', 'interleave', '--sett', 'a=1'])).toMatch(/Unknown argument: sett/);
  expect(refusal(['model', 'idle', '--jobs'])).toMatch(/jobs/);
});

test('list names what is bundled, each with a summary', () => {
  const { scenarios, roms } = ts940Json(['list']);
  expect([scenarios.length, roms.length]).toEqual([
    readdirSync('scenarios').length,
    readdirSync('roms').length,
  ]);
  expect([...scenarios, ...roms].filter(({ summary }) => summary.length < 8)).toEqual([]);
});

test('init writes a scenario that runs, and overwrites nothing', () => {
  const cwd = scratch();
  expect(ts940Json(['init'], { cwd })).toEqual({ file: 'scenario.yaml' });
  expect(ts940Json(['run', 'scenario.yaml', '--set', 'run.until=1s'], { cwd }).jobs).toHaveLength(3);
  expect(refusal(['init'], { cwd })).toMatch(/exists already/);
  expect(existsSync(new URL(/\$schema=(.*)/.exec(readFileSync(join(cwd, 'scenario.yaml'), 'utf8'))[1]))).toBe(
    true,
  );
});

test('a closed pipe ends the command quietly', () => {
  const { stderr, status } = shell(
    'set -o pipefail; ts940 exec test/fixtures/cpu/sds940.jsonl.gz | head -c 10',
  );
  expect([stderr, status]).toEqual(['', 0]);
});

test.skipIf(!existsSync('/dev/full'))('a full disk is named, for standard output too', () => {
  expect(shell('ts940 list > /dev/full')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/disk is full/),
  });
  expect(refusal(['run', 'interleave', '--trace', '/dev/full'])).toMatch(/disk is full/);
});

test('a write that fails half-way leaves the old file as it was', () => {
  const cwd = scratch({ 'out.din': 'old' });
  const { status, stderr } = shell('trap "" XFSZ; ulimit -f 8; ts940 run interleave --trace out.din', cwd);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^ts940: out\.din: /)]);
  expect([readdirSync(cwd), readFileSync(join(cwd, 'out.din'), 'utf8')]).toEqual([['out.din'], 'old']);
});
