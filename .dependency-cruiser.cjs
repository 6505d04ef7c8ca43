// A folder under src/ imports only from the folders before it. See docs/architecture.md.
const layers = [
  'expressions',
  'problem',
  'engines',
  'constraints',
  'compile',
  'messaging',
  'strategies',
  'run',
  'model',
  'nats',
];

module.exports = {
  forbidden: [
    ...layers.map((layer, index) => ({
      name: `${layer}-imports-only-earlier-layers`,
      severity: 'error',
      from: { path: `^src/${layer}/` },
      to: { path: '^src/', pathNot: `^src/(${layers.slice(0, index + 1).join('|')})/` },
    })),
    { name: 'no-node-api', severity: 'error', from: { path: '^src/' }, to: { dependencyTypes: ['core'] } },
    {
      name: 'no-development-dependency',
      severity: 'error',
      from: { path: '^src/' },
      to: { dependencyTypes: ['npm-dev'], pathNot: '@nats-io/' },
    },
    {
      name: 'only-types-from-the-nats-client',
      severity: 'error',
      from: { path: '^src/' },
      to: { path: '@nats-io/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'no-runtime-cycle',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
