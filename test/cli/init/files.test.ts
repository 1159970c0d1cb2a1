import { init, manifest } from './run-init';

test('an empty project gets a tsconfig, a build and jest', () => {
  expect(init(manifest({ devDependencies: { jest: '30', '@types/jest': '30' } }), ['tsconfig.json'])).toMatchSnapshot();
});

test('what npm init and tsc --init write', () => {
  const files = init({
    ...manifest({
      scripts: { test: 'echo "Error: no test specified" && exit 1' },
      devDependencies: { jest: '30', '@types/jest': '30' },
    }),
    'tsconfig.json': '{ "compilerOptions": { "module": "nodenext", "types": [], "verbatimModuleSyntax": true } }',
  });
  expect(JSON.parse(files['package.json']).scripts).toEqual({ test: 'jest', build: 'tspc' });
  expect(JSON.parse(files['tsconfig.json']).compilerOptions.types).toEqual(['jest']);
  expect(files.output).toContain('Run npm pkg set type=module');
});

test('comments, tabs, CRLF and a BOM stay', () => {
  const before =
    '\uFEFF{\r\n\t// Ours.\r\n\t"compilerOptions": {\r\n\t\t"strict": true, // Always.\r\n\t\t"lib": ["es2022", "dom"],\r\n\t},\r\n}\r\n';
  const after = init({ 'tsconfig.json': before })['tsconfig.json'];
  expect(after.replace(/\t\t"plugins": \[\r\n.*?\r\n\t\t\],\r\n/s, '')).toBe(before);
  expect(after).toContain('\t\t\t\t"transformProgram": true,\r\n');
});

test.each([
  ['export const port = 80;', 'strict'],
  [`import { bind } from 'typekey';`, undefined],
])('a project with %s gets checkGraph: %s', (source, checkGraph) => {
  const files = init({ 'tsconfig.json': '{ "compilerOptions": {} }', 'src/main.ts': source });
  expect(JSON.parse(files['tsconfig.json']).compilerOptions.plugins[0]).toEqual({
    transform: 'typekey/transformer',
    transformProgram: true,
    checkGraph,
  });
});

test('inherited plugins are kept, and a plain entry gains transformProgram', () => {
  const files = init({
    'base.json': { compilerOptions: { plugins: [{ name: 'other' }, { transform: 'typekey/transformer', checkGraph: false }] } },
    'tsconfig.json': '{ "extends": "./base.json" }',
  });
  expect(JSON.parse(files['tsconfig.json']).compilerOptions.plugins).toEqual([
    { name: 'other' },
    { transform: 'typekey/transformer', checkGraph: false, transformProgram: true },
    { name: 'typekey/editor' },
  ]);
});

test("Vite's template", () => {
  expect(
    init({
      ...manifest({ scripts: { build: 'tsc -b && vite build' }, devDependencies: { vite: '8', vitest: '4' } }),
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }, { "path": "./tsconfig.node.json" }] }',
      'tsconfig.app.json':
        '{\n  "compilerOptions": {\n    /* Bundler mode */\n    "noEmit": true\n  },\n  "include": ["src"]\n}\n',
      'tsconfig.node.json': '{ "compilerOptions": { "noEmit": true }, "include": ["vite.config.ts"] }',
      'vite.config.ts': `import { defineConfig } from 'vite'\nimport react from 'react-plugin'\n\n// Ours.\nexport default defineConfig({\n  plugins: [react()],\n})\n`,
    }),
  ).toMatchSnapshot();
});

test('scripts and configs that are programs', () => {
  expect(
    init({
      ...manifest({
        scripts: { build: 'rm -rf out && tsc -p .', types: 'tsc --noEmit', dev: 'tsx src/main.ts' },
        devDependencies: { esbuild: '0' },
      }),
      'jest.config.js': `const config = {\n  preset: "ts-jest",\n  transform: {\n    "\\\\.css$": "css",\n  },\n};\nmodule.exports = config;\n`,
      'webpack.config.js': `'use strict';\nmodule.exports = {\n  entry: './src/main.ts',\n};\n`,
      'rollup.config.mjs': `import base from './base.mjs';\nexport default { ...base };\n`,
    }),
  ).toMatchSnapshot();
});

test('a file that is not UTF-8 is left as it is, with an instruction', () => {
  const bytes = Buffer.from('\uFEFF{ "compilerOptions": {} }', 'utf16le');
  const files = init({ 'tsconfig.json': bytes });
  expect(files['tsconfig.json']).toBe(bytes.toString());
  expect(files.output).toContain(
    'In tsconfig.json, add { "transform": "typekey/transformer", "transformProgram": true, "checkGraph": "strict" } to compilerOptions.plugins',
  );
});
