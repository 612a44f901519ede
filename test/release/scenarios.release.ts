import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, ts940Json } from '../support/cli.js';

test.each(readdirSync(join(ROOT, 'scenarios')))('%s runs to its end, and no job fails', (file) => {
  const { partial, jobs } = ts940Json(['run', join('scenarios', file)]);
  expect([partial, jobs.filter(({ status }) => status === 'failed')]).toEqual([false, []]);
});
