import { build } from 'esbuild';
import { defineConfig } from 'tsup';

/** A thread's script is one file that imports nothing, so it runs wherever a bundler puts it. */
export const workerBuild = {
  entryPoints: ['src/run/threads/myrmex-worker.ts'],
  bundle: true,
  format: 'iife',
  target: 'es2022',
  platform: 'neutral',
  mainFields: ['module', 'main'],
} satisfies Parameters<typeof build>[0];

export default defineConfig(({ outDir = 'dist' }) => ({
  entry: { index: 'src/index.ts', nats: 'src/nats/index.ts' },
  format: ['esm', 'cjs'],
  target: 'es2022',
  platform: 'neutral',
  dts: true,
  sourcemap: true,
  clean: true,
  esbuildOptions(options, { format }) {
    if (format === 'cjs') options.define = { ...options.define, 'import.meta.url': 'undefined' };
  },
  async onSuccess() {
    // Every thread reads it before it can start. Minifying white space too would drop the comments that steer bundlers.
    await build({ ...workerBuild, minifyIdentifiers: true, minifySyntax: true, outdir: outDir });
  },
}));
