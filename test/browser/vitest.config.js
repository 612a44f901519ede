// The tests that need Chromium. Their names keep them out of `npm test`.
import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/browser/*.browser.ts'],
    fileParallelism: false,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
