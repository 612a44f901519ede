// What all the commands have in common.
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { refusal, scratch, shell } from '../support/cli.js';
import { command, commandJson, refused } from '../support/in-process.js';

test.each(COMMANDS.map(({ usage }) => usage.split(' ')[0]))(
  "%s's help has an example, and so has that of each command under it",
  async (name) => {
    const help = async (words) => (await command(`${words} --help`)).stdout;
    const own = await help(name);
    expect(own).toMatch(new RegExp(`Examples:\n.*ts940 ${name}`));
    const listed = /^Commands:\n((?:.+\n)+)/m.exec(own)?.[1] ?? '';
    expect(listed !== '').toBe(name === 'trace' || name === 'model');
    for (const [, words] of listed.matchAll(/^ {2}ts940 (\w+ \w+)/gm))
      expect(await help(words)).toMatch(new RegExp(`Examples:\n.*ts940 ${words}`));
  },
);

test('a mistyped command, an unknown option and an option with no value are refused', async () => {
  expect(refusal(['rnu'])).toMatch(/Did you mean run/);
  expect(await refused('run interleave --sett a=1')).toMatch(/Unknown argument: sett/);
  expect(await refused('model idle --jobs')).toMatch(/jobs/);
  for (const line of [
    'model idle --no-alpha',
    'sweep interleave --no-report',
    'run interleave --set a=1 --no-set',
  ])
    expect(await refused(line)).toMatch(/there is no --no-/);
});

test('list names what is bundled, each with a summary', async () => {
  const { scenarios, roms } = await commandJson('list');
  expect([scenarios.length, roms.length]).toEqual([
    readdirSync('scenarios').length,
    readdirSync('roms').length,
  ]);
  expect([...scenarios, ...roms].filter(({ summary }) => summary.length < 8)).toEqual([]);
});

test.each(['exec cases.jsonl', 'run interleave --trace -'])('a closed pipe ends %s quietly', (line) => {
  const cwd = scratch({
    'cases.jsonl': `{"name": "${'n'.repeat(5000)}", "steps": 0, "initial": {}}\n`.repeat(200),
  });
  const { stderr, status } = shell(`set -o pipefail; ts940 ${line} | head -c 10`, cwd);
  expect([stderr, status]).toEqual(['', 0]);
});

test('the command starts from the bytecode that the build kept', () => {
  const script = `import('./dist/host/command-bundle.js').then((m) => console.log(m.loadCommand().isPrecompiled))`;
  expect(shell(`"${process.execPath}" -e "${script}"`).stdout).toBe('true\n');
});
