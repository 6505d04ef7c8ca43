// Runs the commands as a user would, each in a process of its own.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import { SAMPLES } from './samples.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'myrmex-commands-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The examples' own configuration points `myrmex` at the source, so no build is needed. */
function run(script: string, ...args: string[]) {
  const env = { ...process.env, TSX_TSCONFIG_PATH: join(ROOT, 'examples/tsconfig.json'), INIT_CWD: folder };
  return spawnSync(process.execPath, ['--import', 'tsx', script, ...args], { cwd: ROOT, env, encoding: 'utf8' });
}

function start(text: string) {
  writeFileSync(join(folder, 'my ward.txt'), `\ufeff${text}`, 'utf16le');
  return run('examples/start.ts', 'my ward.txt', '--steps', '100000');
}

it('npm start prints a month for the ward, and the wishes that it broke', () => {
  const { status, stdout, stderr } = run('examples/start.ts', '--steps', '300000');
  expect(stdout).toMatch(/^Chloé( +\|( +[ELN.~]){7}){4}$/m);
  expect(stdout).toMatch(/^ +\d+ {2}\S+ wants /m);
  expect(stderr).toMatch(/100% +best cost \d+/);
  expect(status).toBe(0);
});

it('npm start names the clashing rules of an impossible roster, and shows the closest', () => {
  const { status, stdout } = start(SAMPLES.roster.text.replace('Zoë,E=14|L=4', 'Zoë,E=2|L=0'));
  expect(stdout).toMatch(/^Zoë +\|.*closest attempt. It breaks:\n {2}Zoë /ms);
  expect(stdout).toMatch(/hold together:\n {2}Zoë works E at most 2 times\n {2}Zoë works 3360 to 4800 minutes\n$/);
  expect(status).toBe(1);
});

it('npm start reports a broken file in one line', () => {
  const { status, stderr } = start(SAMPLES.roster.text.replace('Zoë,3', 'Zoe,3'));
  expect([status, stderr]).toEqual([2, 'my ward.txt: Line 19: there is no employee "Zoe".\n']);
});

it.each([
  ['timetable', /^day 5, period 4 /m],
  ['job-shop', /^job 9 +m\d \d+-\d+/m],
  ['project', /^task 13 +\d+-\d+ +##$/m],
  ['colouring', /^colour 1: \d/m],
])('the %s example draws its own data', (name, drawing) => {
  const { status, stdout } = run(`examples/${name}/main.ts`, '--steps', '20000');
  expect(stdout).toMatch(drawing);
  expect(status).toBe(0);
});

it('the benchmark gives the gap to the best known cost, and plots it', () => {
  mkdirSync(join(folder, 'jobshop'));
  writeFileSync(join(folder, 'jobshop/tiny'), '1 2\n0 4 1 1\n');
  writeFileSync(join(folder, 'jobshop/best-known.tsv'), 'instance\tlower_bound\tbest_known\ntiny\t4\t4\n');
  const { stdout } = run(
    'bench/main.ts',
    '.',
    'jobshop/all',
    '--seconds',
    '5',
    '--statement',
    'shuffled',
    '--plot',
    'gaps.svg',
  );
  expect(stdout).toMatch(/\| tiny +\| 4 +\| 5\*? +\| 25\.0% /);
  expect(readFileSync(join(folder, 'gaps.svg'), 'utf8')).toContain('jobshop: 25.0%');
});
