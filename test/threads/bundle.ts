// Threads load no TypeScript, so a test's source module is built first, with its own copy of the library.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll } from 'vitest';

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'myrmex-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function builtSource() {
  const outfile = join(scratchFolder(), 'source-model.mjs');
  const alias = { myrmex: './src/index.ts' };
  buildSync({ entryPoints: ['test/threads/source-model.ts'], bundle: true, format: 'esm', alias, outfile });
  Object.assign(globalThis, { IS_CALLER: true });
  return pathToFileURL(outfile);
}
