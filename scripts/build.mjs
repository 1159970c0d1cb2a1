// Builds dist/: CommonJS with the one set of declarations, the runtime and the adapters again as ESM, and an ESM face for each entry.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
process.chdir(path.join(import.meta.dirname, '..'));

function tsc(...args) {
  const { status } = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(1);
}

fs.rmSync('dist', { recursive: true, force: true });
tsc();
tsc('-p', 'tsconfig.esm.json', '--noCheck');
fs.writeFileSync('dist/esm/package.json', JSON.stringify({ type: 'module', sideEffects: false }));

// tsc re-exports through getters, which would cost each call of `inject` a slow lookup. No entry is on a cycle of imports.
for (const entry of ['dist/runtime/index.js', 'dist/runtime/extension.js']) {
  const getter = /Object\.defineProperty\(exports, "(\w+)", \{ enumerable: true, get: function \(\) \{ return (.*?); \} \}\);/g;
  fs.writeFileSync(entry, fs.readFileSync(entry, 'utf8').replace(getter, 'exports.$1 = $2;'));
}

// ESM declarations only re-export the CommonJS ones, so that a type is the same type from either side.
for (const { import: esm, require: commonJs } of Object.values(require('../package.json').exports)) {
  if (!esm || !commonJs) continue;
  const from = `'./${path.basename(commonJs.default)}'`;
  const hasDefault = /^export default /m.test(fs.readFileSync(commonJs.types, 'utf8'));
  const inner = `import inner from ${from};\n`;
  fs.writeFileSync(
    esm.types,
    hasDefault ? `${inner}declare const plugin: typeof inner.default;\nexport default plugin;\n` : `export * from ${from};\n`,
  );
  if (hasDefault) fs.writeFileSync(esm.default, `${inner}export default inner.default;\n`);
}
fs.chmodSync(require('../package.json').bin.typekey, 0o755);

// ttypescript and jest 27 look for a module as old Node did, without `exports`. So does tsserver, but it reads `typesVersions`:
// the editor's entry there has no extension, so that it leads to the code as well as to the declarations.
// jest's entry is a folder, because in this folder Windows would take the command `jest` for a file `jest.js`.
for (const file of ['transformer.js', 'emitted.js', 'extension.js', 'jest/index.js']) {
  const entry = require('../package.json').exports[`./${/^\w+/.exec(file)[0]}`];
  const target = path.posix.relative(path.dirname(file), (entry.require ?? entry).default);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `module.exports = require('./${target}');\n`);
}
