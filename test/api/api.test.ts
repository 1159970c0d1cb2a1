// What users can reach. A difference here is a new promise, or a broken one.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { CLI, ROOT } from '../support/project';

const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
const read = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');

test("the runtime's entries are as their reports say", () => {
  const { status, stdout, stderr } = node('scripts/api.mjs');
  expect(status === 0 ? '' : stdout + stderr).toBe('');
});

test("the tools' entries", () => {
  const entries = Object.entries<any>(JSON.parse(read('package.json')).exports).map(([name, entry]) => {
    const types: string | undefined = (entry.require ?? entry).types;
    return [name, types?.includes('/transformer/') ? read(types).replace(/^ *\/\*\*.*?\*\/\n/gms, '') : types];
  });
  expect({ ...Object.fromEntries(entries), options: read('dist/transformer/hosts/host-options.d.ts') }).toMatchSnapshot();
});

test('the commands and their flags', () => {
  expect(
    ['init', 'build', 'check', 'why', 'graph'].map((command) => node(CLI, command, '--help').stdout).join('\n'),
  ).toMatchSnapshot();
});
