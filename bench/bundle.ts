// Bundles a line of an app's code for the browser, as Vite would.
import { fileURLToPath } from 'node:url';
import { build, type AliasOptions, type Rollup } from 'vite';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const ENTRY = `${ROOT}app-entry.js`;

/** The minified code that a page loads at once. `myrmex` is the built package, unless `alias` says otherwise. */
export async function bundle(source: string, alias?: AliasOptions): Promise<string> {
  const { output } = (await build({
    root: ROOT,
    configFile: false,
    logLevel: 'error',
    resolve: { alias },
    plugins: [
      { name: 'entry', resolveId: (id) => (id === ENTRY ? id : null), load: (id) => (id === ENTRY ? source : null) },
    ],
    build: { write: false, rollupOptions: { input: ENTRY, preserveEntrySignatures: 'strict' } },
  })) as Rollup.RollupOutput;
  const chunks = output.filter((file) => file.type === 'chunk');
  const loaded = new Set([output[0].fileName]);
  for (const name of loaded)
    chunks.find(({ fileName }) => fileName === name)?.imports.forEach((next) => loaded.add(next));
  return chunks.flatMap(({ fileName, code }) => (loaded.has(fileName) ? [code] : [])).join('');
}
