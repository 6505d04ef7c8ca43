// These tests need nats-server and a built package, so they run apart from `npm test`.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/cluster/*.cluster.ts'],
    testTimeout: 600_000,
    hookTimeout: 60_000,
    fileParallelism: false,
    server: { deps: { external: [/\/dist\//] } },
    env: { ESBUILD_WORKER_THREADS: '0' },
  },
});
