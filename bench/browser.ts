// Builds the planner, serves it on loopback with its security policy, and starts Chromium.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { build, preview } from 'vite';
import { InputError } from '../examples/input/lines.js';

function findChromium(): string {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (found === undefined)
    throw new InputError('Chromium is not on the PATH. Install it, or set CHROMIUM to its path.');
  return found;
}

export function launchChromium() {
  return chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
}

export async function launchPlanner() {
  const browser = await launchChromium();
  const outDir = mkdtempSync(join(tmpdir(), 'myrmex-planner-'));
  const config = {
    root: fileURLToPath(new URL('../examples/planner', import.meta.url)),
    logLevel: 'error',
    build: { outDir },
  } as const;
  await build(config);
  const server = await preview({ ...config, preview: { port: 0 } });
  return {
    browser,
    url: server.resolvedUrls?.local[0] as string,
    async close() {
      await browser.close();
      await server.close();
      rmSync(outDir, { recursive: true });
    },
  };
}
