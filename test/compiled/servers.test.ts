// A compiled server listens for a response's end only where something could tell. All that can tell sees what it does with the linker.
// One injector has the rules of all three frameworks, which it must tell apart.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { COMPILING, STRICT, projectOf } from './programs';

const [linked, compiled] = [STRICT, COMPILING].map((plugin) =>
  projectOf({ 'src/console.d.ts': '', 'src/show.ts': '' }, plugin, {
    types: ['node'],
    lib: ['ES2022', 'ESNext.Disposable', 'DOM'],
  }),
);

beforeAll(() => {
  for (const project of [linked!, compiled!]) {
    for (const name of ['@types', 'fastify', 'express', 'hono', '@hono/node-server']) project.link(name);
    fs.cpSync(path.join(__dirname, 'fixtures/servers'), project.path('src'), { recursive: true });
    expect(project.compile()).toEqual([]);
  }
});

const SEEN = {
  plain: [],
  disposable: ['disposed'],
  failing: ['disposed'],
  provider: ['disposed'],
  injector: ['disposed'],
  lifetime: ['aborted'],
  helper: ['aborted'],
  scopeOf: ['disposed'],
  eager: ['aborted'],
  async: ['disposed'],
  middleware: ['same'],
  later: ['same', 'disposed'],
};

test.each(['fastify', 'express', 'hono'])('%s', (name) => {
  const [withLinker, without] = [linked, compiled].map((project) => JSON.parse(project!.node('out/main.js', name).output));
  const seen = name === 'fastify' ? { ...SEEN, late: ['disposed'] } : SEEN;
  expect(withLinker.seen).toEqual(seen);
  expect(without).toEqual({ seen, listeners: { ...withLinker.listeners, plain: withLinker.listeners.plain - 1 } });
});
