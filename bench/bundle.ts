// Bundles a line of an app's code for the browser.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** The minified code. `myrmex` is the built package, unless `alias` says otherwise. */
export async function bundle(source: string, alias?: Record<string, string>): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir: fileURLToPath(new URL('..', import.meta.url)) },
    alias,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  });
  return outputFiles[0].text;
}

/** Text that survives minifying, from each part that an app should pay for only if it imports it. */
const OPTIONAL_PARTS = { ants: /antSystem|csaa/, agents: /dibt|breakout/, NATS: /@nats-io|max_payload/ };

export function optionalPartsIn(code: string): string[] {
  return Object.entries(OPTIONAL_PARTS).flatMap(([part, sign]) => (sign.test(code) ? [part] : []));
}
