// Packs typekey-runtime from the built dist/: the runtime and the adapters, under the same subpaths as in typekey.
// npm run pack:runtime -- [--pack-destination <folder>] [--json]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';

const root = path.join(import.meta.dirname, '..');
const whole = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
const { values } = parseArgs({ options: { 'pack-destination': { type: 'string' }, json: { type: 'boolean' } } });
// Without a `--` before it, npm takes the option for its own.
const given = values['pack-destination'] ?? process.env.npm_config_pack_destination ?? '.';
const destination = path.resolve(process.env.INIT_CWD ?? '.', given);

const README = `# typekey-runtime

The part of typekey that runs in production. Install it as a dependency, and \`typekey\` as a dev dependency. Your source goes on
importing \`typekey\`, and the compiled code imports this package. See docs/deploying.md in \`typekey\`.
`;

const staged = fs.mkdtempSync(path.join(os.tmpdir(), 'typekey-runtime-'));
function stage(file, text = fs.readFileSync(path.join(root, file))) {
  fs.mkdirSync(path.dirname(path.join(staged, file)), { recursive: true });
  fs.writeFileSync(path.join(staged, file), text);
}

for (const folder of ['dist/runtime', 'dist/adapters', 'dist/esm'])
  for (const file of fs.readdirSync(path.join(root, folder), { recursive: true }))
    if (/\.(js|json)$/.test(file)) stage(path.join(folder, file));
for (const file of ['LICENSE', 'emitted.js', 'extension.js']) stage(file);
stage('README.md', README);

// Its declarations only pass on those of typekey, so that each type has one declaration and one id.
const entries = Object.entries(whole.exports).filter(([, entry]) => entry.import?.default.startsWith('./dist/esm/'));
for (const [subpath, entry] of entries)
  for (const { types } of [entry.import, entry.require]) stage(types, `export * from 'typekey${subpath.slice(1)}';\n`);

// npm installs an optional peer in production even if it is a dev dependency. So only those that the adapters load are named.
const peers = ['@nestjs/common', '@nestjs/core', 'react'];
const { version, license, type, engines, main, types, typesVersions } = whole;
const manifest = {
  name: 'typekey-runtime',
  description: "typekey's runtime and adapters, without its compiler",
  ...{ version, license, type, engines, main, types, sideEffects: false },
  exports: { ...Object.fromEntries(entries), './package.json': './package.json' },
  typesVersions: {
    '*': Object.fromEntries(entries.slice(1).map(([name]) => [name.slice(2), typesVersions['*'][name.slice(2)]])),
  },
  peerDependencies: Object.fromEntries(peers.map((name) => [name, whole.peerDependencies[name]])),
  peerDependenciesMeta: Object.fromEntries(peers.map((name) => [name, { optional: true }])),
};
stage('package.json', `${JSON.stringify(manifest, null, 2)}\n`);

try {
  fs.mkdirSync(destination, { recursive: true });
  const args = ['pack', '--loglevel', 'warn', '--pack-destination', destination, ...(values.json ? ['--json'] : [])];
  const [command, ...start] = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm'];
  execFileSync(command, [...start, ...args], { cwd: staged, stdio: 'inherit' });
} finally {
  fs.rmSync(staged, { recursive: true, force: true });
}
