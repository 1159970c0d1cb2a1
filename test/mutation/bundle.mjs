// Bundles the runtime's source with its tests, for Stryker to run once for each mutant. Through jest, which does not stop
// at the first failure, that would take hours.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import typekey from '../../dist/transformer/hosts/bundlers/esbuild.js';
import setUp from '../support/set-up.js';

setUp();

const files = fs
  .readdirSync('test/runtime', { recursive: true })
  .filter((name) => name.endsWith('.test.ts'))
  .map((name) => `./test/runtime/${name}`)
  // A test that starts a process would run the built package there, and no mutant.
  .filter((file) => !fs.readFileSync(file, 'utf8').includes('support/project'))
  // These two take longer than all the rest, and leaving them out can only lower the score.
  .filter((file) => !/random-graphs|depth/.test(file))
  .sort();

await build({
  stdin: {
    contents: `require('./test/mutation/harness.js')([${files.map((file) => `() => require('${file}')`)}]);`,
    resolveDir: '.',
  },
  alias: Object.fromEntries(
    [
      ['typekey', 'index'],
      ['typekey/emitted', 'emitted'],
      ['typekey/extension', 'extension'],
    ].map(([name, file]) => [name, path.resolve(`runtime/${file}.ts`)]),
  ),
  banner: { js: "'use strict';" },
  bundle: true,
  keepNames: true,
  platform: 'node',
  target: 'es2022',
  outfile: 'reports/tests.cjs',
  plugins: [typekey()],
});
