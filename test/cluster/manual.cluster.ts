// The programs of docs/threads.md need a built package and a server. Each is a ```js block that begins with its name.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, it } from 'vitest';
import { startHost } from '../../bench/servers.js';
import { setting } from './setting.js';

// Inside the project, so that a program can import what is installed.
const folder = mkdtempSync('test/cluster/blocks-');
afterAll(() => rmSync(folder, { recursive: true }));

const files = [...readFileSync('docs/threads.md', 'utf8').matchAll(/^```js\n(\/\/ (\S+).*?)^```/gms)];
for (const [, code, name] of files) writeFileSync(join(folder, name), code);

it("runs the manual's programs, which print what they say", async () => {
  const { url } = await setting();
  await startHost(url, ['--module', join(folder, 'crew.mjs')]);
  await startHost(url, ['--party', `north=${join(folder, 'north.mjs')}`]);
  const programs = files.filter(([, code]) => code.includes('// → '));
  expect(programs).toHaveLength(3);
  for (const [, code, name] of programs) {
    const env = { ...process.env, NATS_URL: url };
    const { stdout } = await promisify(execFile)(process.execPath, [join(folder, name)], { env });
    expect(stdout.trim(), name).toBe(/\/\/ → (.*)/.exec(code)![1]);
  }
});
