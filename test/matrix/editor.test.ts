import * as path from 'node:path';
import { rules } from '../support/far-type';
import { startServer } from '../support/tsserver';
import { Consumer } from './consumer';

test.each(['5.5.4', '6.0.3'])('the tsserver of TypeScript %s finds the plugin that init adds', async (version) => {
  const installed = Consumer.install(`typescript@${version}`);
  const project = installed.project(rules(false), { plugins: [] });
  project.succeeds('typekey init');
  using server = startServer(path.join(installed.root, 'node_modules/typescript/lib/tsserver.js'), installed.root);
  const file = path.join(project.root, 'src/main.ts');
  await server.send('updateOpen', { openFiles: [{ file }] });
  expect(await server.send('semanticDiagnosticsSync', { file })).toMatchObject([
    { start: { line: 6 }, text: expect.stringContaining('typekey(missing-binding)') },
  ]);
});
