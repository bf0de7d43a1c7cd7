import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The first test of each file also loads the framework, which takes a while on a busy machine.
  test: { include: ['test/**/*.test.ts'], testTimeout: 30_000 },
});
