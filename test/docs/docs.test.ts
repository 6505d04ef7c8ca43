// Every ```ts block in the docs is type-checked and run as a module. A comment `// → text` must match a printed line.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format } from 'node:util';
import ts from 'typescript';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];

const blocks = PAGES.flatMap((page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(/^ *```(?:ts|typescript)\r?\n(.*?)^ *```/gms)].map(({ 1: code, index }) => ({
    place: `${page}:${text.slice(0, index).split('\n').length}`,
    code,
  }));
});

// Inside the project, so that a block can import what is installed.
let folder: string;
const fileOf = (place: string) => join(folder, `${place.replace(/\W/g, '-')}.ts`);

beforeAll(() => {
  folder = mkdtempSync(join(ROOT, 'test/docs/blocks-'));
  for (const { place, code } of blocks) writeFileSync(fileOf(place), `${code}\nexport {};\n`);
});
afterAll(() => rmSync(folder, { recursive: true }));

it('the docs, the examples and the benchmarks type-check', () => {
  const { config } = ts.readConfigFile(join(ROOT, 'examples/tsconfig.json'), ts.sys.readFile);
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, join(ROOT, 'examples'));
  const files = [...fileNames, ...blocks.map(({ place }) => fileOf(place))];
  const program = ts.createProgram(files, options);
  const faults = files.flatMap((name) => {
    const file = program.getSourceFile(name);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  });
  expect(blocks.length).toBeGreaterThan(20);
  expect(ts.formatDiagnostics([...errors, ...faults], ts.createCompilerHost(options))).toBe('');
});

it.each(blocks)('the code at $place runs, and prints what it says', async ({ place, code }) => {
  const printed: string[] = [];
  const log = vi.spyOn(console, 'log').mockImplementation((...values) => void printed.push(format(...values)));
  try {
    await import(fileOf(place));
  } finally {
    log.mockRestore();
  }
  for (const [, promised] of code.matchAll(/\/\/ → (.*)/g)) expect(printed).toContain(promised);
});
