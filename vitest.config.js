import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const dist = fileURLToPath(new URL('dist/', import.meta.url));

export default defineConfig({
  // Tests name files in src/ and get the built ones, loaded by Node itself. They then test what ships, and the
  // hot loops run at full speed, which they do not once vitest has rewritten their imports.
  resolve: { alias: [{ find: /^(?:\.\.\/)+src\//, replacement: dist }] },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    server: { deps: { external: [/\/dist\//] } },
    // Vitest would keep a core free, and load the product anew for each file.
    maxWorkers: '100%',
    isolate: false,
    // With every core in use, the collector's own threads only get in the way.
    execArgv: ['--single-threaded-gc', '--min-semi-space-size=32', '--max-semi-space-size=32'],
    testTimeout: 120_000,
  },
});
