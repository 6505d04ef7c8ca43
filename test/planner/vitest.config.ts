// The browser tests need Chromium and a built package, so they run apart from `npm test`.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/planner/*.browser.ts'], testTimeout: 90_000, hookTimeout: 120_000 },
});
