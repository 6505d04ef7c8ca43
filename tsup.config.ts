import { writeFileSync } from 'node:fs';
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
    // Every thread reads it before it can start, so it is minified. That drops the comments that steer bundlers.
    const [{ path, text }] = (await build({ ...workerBuild, minify: true, outdir: outDir, write: false })).outputFiles;
    writeFileSync(path, text.replace(/\bimport\(/g, '$&/* webpackIgnore: true */ /* @vite-ignore */ '));
  },
}));
