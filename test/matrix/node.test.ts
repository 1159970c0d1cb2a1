import * as path from 'node:path';
import { ROOT } from '../support/project';
import { Consumer, checkHost } from './consumer';

describe.each(['20', '22', '24'])('Node %s', (version) => {
  let installed: Consumer;
  beforeAll(() => {
    installed = Consumer.install(`typescript@5.9.3 node@${version}`);
  });

  test.each(['commonjs', 'module'])('runs %s sources through typekey/register', (type) => {
    expect(installed.succeeds('node -v')).toMatch(`v${version}.`);
    checkHost(installed.project({}, {}, type), 'node --import typekey/register src/main.ts');
  });

  if (version !== '20') {
    test("passes the runtime's tests", () => {
      const jest = path.join(ROOT, 'node_modules/jest/bin/jest.js');
      expect(installed.succeeds(`cd "${ROOT}" && node "${jest}" -i test/runtime`)).toMatch(/Tests: +\d+ passed/);
    });
  }
});
