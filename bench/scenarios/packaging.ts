// The package as an app gets it: installed outside the checkout, and bundled for a browser.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { bundle, FROM_SOURCE, optionalPartsIn } from '../bundle.js';
import { figure } from '../figures.js';
import type { Scenario } from './scenario.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const SOLVE = `const model = new Model();
const x = model.intVar('x', 0, 9);
model.constraint(x.mod(4).eq(3));
model.maximize(x);
model.solve({ maxSteps: 10000 }).result().then(({ best }) => console.log(String(best.value(x))));`;
const LOADERS = {
  import: ['app.mjs', "import { Model } from 'myrmex';"],
  require: ['app.cjs', "const { Model } = require('myrmex');"],
};

const run = (cwd: string, command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

export const install: Scenario = {
  about: 'installs from npm pack and from a git URL (the last commit), and solves through import and require',
  async run(_, report) {
    const scratch = mkdtempSync(join(tmpdir(), 'myrmex-install-'));
    try {
      const tarball = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch)
        .trim()
        .split('\n')
        .at(-1) as string;
      const sources = { 'npm pack': join(scratch, tarball), 'a local git URL': `git+${pathToFileURL(ROOT)}` };
      for (const [source, address] of Object.entries(sources)) {
        const app = mkdtempSync(join(scratch, 'app-'));
        writeFileSync(join(app, 'package.json'), '{ "private": true }');
        run(app, 'npm', 'install', '--no-audit', '--no-fund', address);
        for (const [loader, [file, line]] of Object.entries(LOADERS)) {
          writeFileSync(join(app, file), `${line}\n${SOLVE}`);
          const answer = run(app, process.execPath, file).trim();
          if (answer !== '7') throw new Error(`Installed from ${source}, ${loader} gave "${answer}", not 7.`);
          report(`Installed from ${source}, through ${loader}`, 'solves');
        }
      }
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  },
};

/** The largest first. Strategies and engines are told apart by their own folders. */
async function bytesByFolder(): Promise<[string, number][]> {
  const { files } = await bundle("export { Model } from 'myrmex';", FROM_SOURCE);
  const sizes = new Map<string, number>();
  for (const [file, { bytesInOutput }] of Object.entries(files)) {
    const folder = /^src\/((strategies\/local-search\/|strategies\/|engines\/)?[\w-]+)\//.exec(file)?.[1] ?? 'packages';
    if (bytesInOutput > 0) sizes.set(folder, (sizes.get(folder) ?? 0) + bytesInOutput);
  }
  return [...sizes].sort((first, second) => second[1] - first[1]);
}

export const bundleSize: Scenario = {
  about: 'the size of Model with the default strategy in a browser bundle',
  async run(_, report) {
    for (const names of ['Model', 'Model, live, timeline']) {
      const { code } = await bundle(`export { ${names} } from 'myrmex';`);
      report(`Bundle of ${names}, minified and gzipped`, `${figure(gzipSync(code, { level: 9 }).length / 1000, 1)} KB`);
      report(`Ant, agent or NATS code with ${names}`, optionalPartsIn(code).join(', ') || 'none');
    }
    for (const [folder, bytes] of await bytesByFolder())
      report(`  Model: ${folder}, minified`, `${figure(bytes / 1000, 1)} KB`);
  },
};
