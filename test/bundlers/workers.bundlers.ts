// An app that has installed the built package, set up for each bundler as docs/threads.md says.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import esbuild from 'esbuild';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import webpack from 'webpack';
import { launchChromium } from '../../bench/browser.js';
import { scratchFolder } from '../threads/bundle.js';
import { until } from '../threads/models.js';

const SOLVED = 'outcome: cost 70, workers used, 0 lost; cost 70, workers used, 0 lost';
const root = realpathSync(scratchFolder());
const write = (file, text) => writeFileSync(join(root, file), text);
const page = (script) =>
  `<!doctype html><link rel="icon" href="data:,"><script type="module" src="${script}"></script>`;

cpSync('test/bundlers/app', root, { recursive: true });
for (const file of ['package.json', 'dist']) cpSync(file, join(root, 'node_modules/myrmex', file), { recursive: true });
for (const name of ['immer', 'seedrandom', 'tslib'])
  cpSync(realpathSync(join('node_modules', name)), join(root, 'node_modules', name), { recursive: true });
write('package.json', '{ "type": "module" }');
write('main.js', `import { solve } from './solve.js'; solve(new URL('model.js', location.href));`);
write('index.html', page('./main.js'));

describe('in Chromium, workers run', () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  async function outcomeOn(server) {
    const tab = await browser.newPage();
    try {
      const outcome = new Promise((resolve, reject) => {
        tab.on('console', (message) => message.text().startsWith('outcome') && resolve(message.text()));
        tab.on('pageerror', reject);
      });
      await tab.goto(server.resolvedUrls.local[0]);
      await outcome;
      expect(await tab.evaluate('crossOriginIsolated')).toBe(false);
      await until(() => tab.workers().length === 0);
      return await outcome;
    } finally {
      await tab.close();
      await server.close();
    }
  }

  async function outcomeIn(outDir, html = page('./main.js')) {
    if (html) write(join(outDir, 'index.html'), html);
    const headers = { 'content-security-policy': "default-src 'none'; script-src 'self'; img-src data:" };
    const served = { port: 0, host: '127.0.0.1', headers };
    return outcomeOn(await preview({ root, logLevel: 'silent', build: { outDir }, preview: served }));
  }

  const viteConfig = {
    root,
    logLevel: 'warn',
    optimizeDeps: { exclude: ['myrmex'], include: ['myrmex > seedrandom/lib/alea.js'] },
  } as any;

  it('from a Vite build', async () => {
    const rollupOptions = {
      input: ['index.html', 'model.js'].map((file) => join(root, file)),
      preserveEntrySignatures: 'strict',
      output: { entryFileNames: '[name].js' },
    };
    await build({ ...viteConfig, build: { outDir: 'vite', rollupOptions } });
    expect(await outcomeIn('vite', '')).toBe(SOLVED);
  });

  it("from Vite's development server", async () => {
    const server = await createServer({ ...viteConfig, server: { port: 0, host: '127.0.0.1' } });
    expect(await outcomeOn(await server.listen())).toBe(SOLVED);
  });

  it('from an esbuild bundle, and say what is missing without their script', async () => {
    const entryPoints = { main: 'main.js', model: 'model.js' };
    const options = { absWorkingDir: root, bundle: true, minify: true, format: 'esm', outdir: 'esbuild' } as const;
    await esbuild.build({ ...options, entryPoints });
    expect(await outcomeIn('esbuild')).toMatch(/could not start.*myrmex-worker\.js/);
    const { warnings } = await esbuild.build({ ...options, entryPoints: { 'myrmex-worker': 'myrmex/worker' } });
    expect([warnings, await outcomeIn('esbuild')]).toEqual([[], SOLVED]);
  });

  it('from a webpack bundle', async () => {
    const shared = { context: root, mode: 'production', performance: false } as const;
    const path = join(root, 'webpack');
    const stats = await promisify<any, any>(webpack)([
      { ...shared, entry: { main: './main.js' }, output: { path, publicPath: '/' } },
      {
        ...shared,
        entry: { model: './model.js' },
        experiments: { outputModule: true },
        output: { path, filename: 'model.js', library: { type: 'module' } },
      },
    ]);
    expect(stats.toString('errors-warnings')).not.toMatch(/error|warning/i);
    expect(await outcomeIn('webpack')).toBe(SOLVED);
  });
});

describe('in Node, workers run and the process exits by itself', () => {
  const node = async (...args) => (await promisify(execFile)(process.execPath, args, { cwd: root })).stdout.trim();
  const main = `import { solve } from './solve.js'; import { pathToFileURL } from 'node:url'; solve(pathToFileURL('model.js'));`;

  it('from an ES module, also one given on the command line', async () => {
    write('node-main.js', main);
    expect(await node('--max-old-space-size=500', 'node-main.js')).toBe(SOLVED);
    expect(await node('--input-type=module', '--eval', main)).toBe(SOLVED);
  });

  it('from CommonJS, and from a bundle', async () => {
    const options = { absWorkingDir: root, bundle: true, platform: 'node', logLevel: 'error' } as const;
    const stdin = { contents: main, resolveDir: root };
    await esbuild.build({ ...options, stdin, packages: 'external', outfile: 'common.cjs' });
    expect(await node('common.cjs')).toBe(SOLVED);
    mkdirSync(join(root, 'server'));
    await esbuild.build({ ...options, stdin, outfile: 'server/main.cjs' });
    await esbuild.build({ ...options, entryPoints: ['myrmex/worker'], outfile: 'server/myrmex-worker.js' });
    expect(await node('server/main.cjs')).toBe(SOLVED);
  });

  it('on a Node without process.getBuiltinModule', async () => {
    write('old-node.cjs', 'delete process.getBuiltinModule;');
    write('node-main.js', main);
    expect(await node('--require', './old-node.cjs', 'node-main.js')).toBe(SOLVED);
  });

  it('when a run is dropped half way', async () => {
    write(
      'dropped.js',
      `import { localSearch } from 'myrmex'; import build from './model.js';
       const { done } = await build({}).solve({ workers: 2, strategy: localSearch() })[Symbol.asyncIterator]().next();
       console.log(done);`,
    );
    expect(await node('dropped.js')).toBe('false');
  });
});
