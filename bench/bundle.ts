// Bundles a line of an app's code for the browser.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const FROM_SOURCE = { myrmex: fileURLToPath(new URL('../src/index.ts', import.meta.url)) };

/** The minified code, and each file's bytes in it. `myrmex` is the built package, unless `alias` says otherwise. */
export async function bundle(source: string, alias?: Record<string, string>) {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const { outputFiles, metafile } = await build({
    stdin: { contents: source, resolveDir: root },
    absWorkingDir: root,
    alias,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
    metafile: true,
  });
  return { code: outputFiles[0].text, files: Object.values(metafile.outputs)[0].inputs };
}

/** Text that survives minifying, from each part that an app should pay for only if it imports it. */
const OPTIONAL_PARTS = { ants: /antSystem|csaa/, agents: /dibt|breakout/, NATS: /@nats-io|max_payload/ };

export function optionalPartsIn(code: string): string[] {
  return Object.entries(OPTIONAL_PARTS).flatMap(([part, sign]) => (sign.test(code) ? [part] : []));
}
