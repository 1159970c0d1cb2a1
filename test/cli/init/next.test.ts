import { init, leftFor, manifest } from './run-init';

const RULE = `'*.{ts,tsx,mts,js,jsx,mjs}': { condition: { not: 'foreign' }, loaders: ['typekey/loader'] }`;
const app = (next: string) => manifest({ scripts: { build: 'next build', dev: 'next dev --turbopack' }, dependencies: { next } });

test.each([
  ['{}', `{ turbopack: { rules: { ${RULE} } } }`],
  [`{ turbopack: { rules: { '*.{ts,tsx}': { loaders: ['typekey/loader'] } } } }`, `{ turbopack: { rules: { ${RULE} } } }`],
  [`{ turbopack: { root: '.' } }`, `{ turbopack: { rules: { ${RULE} }, root: '.' } }`],
  [`{ turbopack: { rules: { '*.svg': {} } } }`, `{ turbopack: { rules: { ${RULE}, '*.svg': {} } } }`],
])('the config %s gets the rule', (before, after) => {
  expect(init({ ...app('16'), 'next.config.mjs': `export default ${before};` })['next.config.mjs']).toBe(
    `export default ${after};`,
  );
});

test('a wrapped config is left as it is, with the line to add', () => {
  const files = init({ ...app('16'), 'next.config.mjs': 'export default withMdx({});' });
  expect(leftFor(files, 'build')).toEqual([`Scripts "build", "dev": In next.config.mjs, add turbopack: { rules: { ${RULE} } }`]);
});

test('before version 16, a script needs the webpack plugin unless it asks for Turbopack', () => {
  const files = init(app('^15.5.0'));
  expect(files['next.config.mjs']).toContain(RULE);
  expect(leftFor(files, 'dev')).toEqual([]);
  expect(leftFor(files, 'build')).toEqual([expect.stringContaining('typekey/webpack')]);
});

test('an import of a type loads no module there', () => {
  expect(init(app('16'))['tsconfig.json']).toMatch(/"loadTypeImports": ?false/);
});
