import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const file = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^myrmex$/, replacement: file('src/index.ts') },
      { find: /^myrmex\/nats$/, replacement: file('src/nats/index.ts') },
      { find: './worker-file.js', replacement: file('test/support/worker-file.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    // Otherwise esbuild keeps a thread, which tests would count as a leak.
    env: { ESBUILD_WORKER_THREADS: '0' },
  },
});
