import * as fs from 'node:fs';
import * as path from 'node:path';
import { ROOT } from '../../support/project';
import { init, leftFor, leftIn, manifest } from './run-init';

const webpack = (rule: string): string => `module.exports = { module: { rules: [{ test: /\\.tsx?$/, ${rule} }] } };\n`;

test.each([
  ['webpack', 'ts-loader', 'webpack.config.js', webpack(`use: 'ts-loader'`), "compiler: 'ts-patch/compiler'"],
  ['webpack', 'ts-loader', 'webpack.config.js', `module.exports = { module: require('./rules') };`, 'esbuild-loader'],
  [
    'rollup -c',
    '@rollup/plugin-typescript',
    'rollup.config.mjs',
    `import typescript from '@rollup/plugin-typescript';\nexport default { plugins: [typescript()] };\n`,
    'rollup-plugin-esbuild',
  ],
])('%s with %s keeps its config, and gets an instruction', (build, compiler, file, config, cure) => {
  const files = init({ ...manifest({ scripts: { build }, devDependencies: { [compiler]: '*' } }), [file]: config });
  expect(files[file]).toBe(config);
  expect(leftFor(files, 'build')).toEqual([expect.stringContaining(cure)]);
});

test('ts-loader with ts-patch gets the plugin, for its watch mode', () => {
  const config = webpack(`loader: 'ts-loader', options: { compiler: 'ts-patch/compiler' }`);
  const files = init({ ...manifest({ scripts: { build: 'webpack' } }), 'webpack.config.js': config });
  expect(files['webpack.config.js']).toContain('plugins: [typekey()]');
  expect(leftIn(files)).toEqual([]);
});

test.each([
  [`[{ test: { name: 'unit', include: ['src/**/*.test.ts'] } }]`, true],
  [`[{ extends: true }, 'packages/*']`, true],
  [`[{ extends: true, test: { name: 'unit' } }]`, false],
])("Vitest's projects: %s", (projects, isLeft) => {
  const files = init({
    ...manifest({ scripts: { test: 'vitest run' } }),
    'vitest.config.ts': `import { defineConfig } from 'vitest/config';\nexport default defineConfig({ test: { projects: ${projects} } });\n`,
  });
  expect(files['vitest.config.ts']).toContain('defineConfig({ plugins: [typekey()], test');
  expect(leftFor(files, 'test')).toEqual(isLeft ? [expect.stringContaining('extends: true')] : []);
});

test('each config that a script reads gets the plugin, or the script is named', () => {
  const scripts = {
    prod: 'webpack --config config\\prod.js',
    client: 'vite build client',
    imported: 'vite build -c imported.mjs',
    bare: 'rollup src/main.ts',
    script: 'node build.mjs',
  };
  const files = init({
    ...manifest({ scripts }),
    'config/prod.js': '// To do: typekey/webpack.\r\nmodule.exports = {\r\n\tmode: "production",\r\n};\r\n',
    'client/vite.config.mjs': 'export default {};\n',
    'imported.mjs': `import typekey from 'typekey/vite';\nexport default { plugins: [] };\n`,
    'build.mjs': `import { build } from 'esbuild';\nawait build({});\n`,
  });
  expect(files['config/prod.js']).toBe(
    '// To do: typekey/webpack.\r\nconst typekey = require("typekey/webpack");\r\n' +
      'module.exports = {\r\n\tplugins: [typekey()],\r\n\tmode: "production",\r\n};\r\n',
  );
  expect(files['client/vite.config.mjs']).toContain('[typekey()]');
  expect(Object.keys(scripts).filter((name) => leftFor(files, name).length)).toEqual(['imported', 'bare', 'script']);
});

test.each([
  ['tsup', `import typekey from 'typekey/esbuild';\n\nexport default { esbuildPlugins: [typekey()] };\n`],
  ['tsdown', `import typekey from 'typekey/rolldown';\n\nexport default { plugins: [typekey()] };\n`],
])('%s gets a config, unless that would hide the one in package.json', (tool, config) => {
  const scripts = { build: tool };
  expect(init(manifest({ scripts }))[`${tool}.config.mjs`]).toBe(config);
  const files = init(manifest({ scripts, [tool]: { entry: ['src/main.ts'] } }));
  expect(files[`${tool}.config.mjs`]).toBeUndefined();
  expect(leftFor(files, 'build')).toEqual([expect.stringContaining(`Have ${tool} read a config file.`)]);
});

test('init names only entries that the package exports', () => {
  const folder = path.join(ROOT, 'transformer/cli/init');
  const text = fs.readdirSync(folder).map((name) => fs.readFileSync(path.join(folder, name), 'utf8'));
  const named = [...text.join().matchAll(/\btypekey(\/\w+)/g)].map(([, entry]) => `.${entry}`);
  const { exports } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  expect(named).toContain('./register');
  expect(Object.keys(exports)).toEqual(expect.arrayContaining(named));
});
