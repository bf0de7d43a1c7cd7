import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  ssr: { resolve: { conditions: ['neuron-source', 'node'] } },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/helpers/fresh-build.ts',
    // Loading the framework takes longer than most files' tests, so a worker does it once.
    isolate: false,
    unstubEnvs: true,
    unstubGlobals: true,
    // One more than there are cores, because many tests wait for a server or a timer.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
