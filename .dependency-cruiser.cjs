// The layers that docs/contributing.md draws. A part may import only those after it, and no files may form a circle.
const LAYERS = {
  runtime: [
    'index|emitted',
    'compiled/',
    'extensions/',
    'extension\\.|types',
    'injector',
    'provision/',
    'linking/',
    'rules/',
    'graph/',
    'scopes/',
    'steps',
    'composition/',
    'errors',
    'untransformed',
    'keys/',
    'process|maps',
  ],
  transformer: [
    'index|cli/',
    'hosts/',
    'incremental/',
    'warnings',
    'diagnostics',
    'emission/',
    'compilation/',
    'explanations/',
    'graph/verdicts/',
    'graph/link/',
    'graph/values/',
    'graph/census/',
    'constraints/',
    'graph/source/',
    'graph/[^/]+$',
    'wording|options|build-error',
    'analysis/',
  ],
};

const downwardsOnly = Object.entries(LAYERS).flatMap(([folder, layers]) =>
  layers.slice(1).map((layer, index) => ({
    name: 'imports-point-down',
    severity: 'error',
    from: { path: `^${folder}/(${layer})` },
    to: { path: `^${folder}/(${layers.slice(0, index + 1).join('|')})` },
  })),
);

const oneWay = [
  { name: 'runtime-stands-alone', severity: 'error', from: { path: '^runtime/' }, to: { path: '^(adapters|transformer)/' } },
  { name: 'adapters-need-no-compiler', severity: 'error', from: { path: '^adapters/' }, to: { path: '^transformer/' } },
];

module.exports = {
  forbidden: [{ name: 'no-circles', severity: 'error', from: {}, to: { circular: true } }, ...downwardsOnly, ...oneWay],
  options: { tsPreCompilationDeps: true, includeOnly: '^(runtime|adapters|transformer)/' },
};
