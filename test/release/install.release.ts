// Installs the committed package outside the checkout, as a stranger would, and uses it.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../support/cli.js';

const TYPED = `import { runScenario, type RunResult } from 'ts940';
const result: RunResult = runScenario({ jobs: [{ rom: 'calc' }] });
// @ts-expect-error a misspelt key is caught
export const wrong = (): unknown => runScenario({ jobs: [{ room: 'calc' }] });
console.log(result.jobs[0].status);`;

const run = (cwd, file, ...args) =>
  execFileSync(file, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

/** From a clone, since packing rebuilds the folder that other tests are running. */
function tarball() {
  const clone = scratch();
  run(clone, 'git', 'clone', ROOT, '.');
  run(clone, 'npm', 'ci', '--ignore-scripts');
  return join(clone, run(clone, 'npm', 'pack', '--silent').trim().split('\n').at(-1));
}

test.each([
  ['its tarball', tarball],
  ['its git URL', () => `git+${pathToFileURL(ROOT)}`],
])('from %s, the command and the typed library work', (_, source) => {
  const folder = scratch({ 'package.json': '{ "type": "module" }', 'use.ts': TYPED });
  run(folder, 'npm', 'install', source());
  const ts940 = (...args) => run(folder, join(folder, 'node_modules/.bin/ts940'), ...args);

  expect(ts940('run', 'time-sharing')).toContain('primes up to 220000: 19618');
  expect(ts940('sweep', 'drum-queues', '--set', 'run.until=2s', '--out', 'out')).toContain('report.html');
  ts940('lab', '--out', 'site');
  for (const file of ['out/report.html', 'site/index.html', 'node_modules/ts940/dist/scenario.schema.json']) {
    expect(existsSync(join(folder, file)), file).toBe(true);
  }
  run(
    folder,
    join(ROOT, 'node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'use.ts',
  );
  expect(run(folder, process.execPath, 'use.js')).toBe('finished\n');
});
