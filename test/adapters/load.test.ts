// Each server adapter under load, in a process of its own.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { Project } from '../support/project';

const project = new Project({ 'src/console.d.ts': '' }, { types: ['node'], lib: ['ES2022', 'ESNext.Disposable', 'DOM'] });

beforeAll(() => {
  for (const name of ['@types', 'fastify', 'express', 'hono', '@hono/node-server']) project.link(name);
  fs.cpSync(path.join(__dirname, 'fixtures/load'), project.path('src'), { recursive: true });
  expect(project.compile()).toEqual([]);
});

test.each(['fastify', 'express', 'hono'])('%s keeps 10,000 requests apart, and nothing of them afterwards', (name) => {
  const { status, stdout, output } = project.node('--expose-gc', `out/${name}.js`);
  expect({ status, output }).toEqual({ status: 0, output: stdout });
  const { growth, ...counts } = JSON.parse(stdout);
  expect(counts).toEqual({
    opened: 10_000,
    waiting: 10_000,
    disposed: 10_000,
    disposedTwice: 0,
    usedAfterDisposal: 0,
    mixed: 0,
    answered: 6660,
  });
  // That is 100 bytes a request, which is less than an empty scope takes.
  expect(growth).toBeLessThan(1_000_000);
});
