// The README's first screen, line for line, from a clone of this repository.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { ROOT } from '../support/project';
import { Consumer, TARBALL } from './consumer';

test("the README's commands install typekey, run its program and pass its test", () => {
  const blocks = fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8').matchAll(/^```\w+\n([^]*?)^```/gm);
  const [install, program, tests] = [...blocks].map(([, code]) => code);
  const folder = fs.mkdtempSync(path.join(path.dirname(TARBALL), 'readme-'));
  new Consumer(folder, '').succeeds(`git clone --quiet "${ROOT}" clone && cd clone && set -e\n${install}`);
  const app = new Consumer(path.join(folder, 'app'), '').write({ 'src/main.ts': program });
  expect(app.succeeds('npm run build && node dist/main.js')).toMatch(/^1 0$/m);
  expect(app.write({ 'src/main.test.ts': tests }).succeeds('npm test')).toContain('1 passed, 1 total');
});
