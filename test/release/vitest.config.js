import { defineConfig } from 'vitest/config';

// These take minutes, and installing needs the package registry, so the plain tests leave them out.
export default defineConfig({
  test: { include: ['test/release/*.release.ts'], testTimeout: 600_000, hookTimeout: 600_000 },
});
