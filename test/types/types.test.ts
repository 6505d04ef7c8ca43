// Type-checks usage.ts with the project's own compiler options.
import ts from 'typescript';
import { expect, test } from 'vitest';

test('natural use compiles and misuse does not', () => {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
    ts.sys,
    '.',
  );
  const program = ts.createProgram(['test/types/usage.ts', 'src/engines/seedrandom.d.ts'], options);
  const faults = program.getSemanticDiagnostics(program.getSourceFile('test/types/usage.ts'));
  expect(
    faults.map(({ start, messageText }) => `${start}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
  ).toEqual([]);
}, 60_000);
