import { Project } from '../support/project';

test('with Express and Hono, a failure in disposal goes to the console, and the reply is unharmed', () => {
  const project = new Project({ 'src/console.d.ts': '' }, { types: ['node'], lib: ['ES2022', 'ESNext.Disposable', 'DOM'] });
  for (const name of ['@types', 'express', 'hono']) project.link(name);
  project.write({
    'src/main.ts': `
      import type { AddressInfo } from 'node:net';
      import express, { type Response as Reply } from 'express';
      import { Hono } from 'hono';
      import { RequestScope, createInjector, injectable } from 'typekey';
      import * as forExpress from 'typekey/express';
      import * as forHono from 'typekey/hono';

      @injectable({ scope: RequestScope })
      class Faulty { [Symbol.dispose]() { throw new Error('stuck'); } }

      const injector = createInjector([forExpress.expressRules(), forHono.honoRules()]);
      const hono = new Hono().get('/', forHono.handle(injector, (_: Faulty) => new Response('hono')));
      const app = express().get('/', forExpress.handle(injector, (_: Faulty, reply: Reply) => reply.send('express')));
      const server = app.listen(0, '127.0.0.1', async () => {
        console.log(await (await fetch('http://127.0.0.1:' + (server.address() as AddressInfo).port)).text());
        console.log(await (await hono.request('/')).text());
        server.close();
      });`,
  });
  expect(project.compile()).toEqual([]);
  const { status, stdout, output } = project.node('out/main.js');
  expect({ status, stdout }).toEqual({ status: 0, stdout: 'express\nhono\n' });
  expect(output.match(/^InjectionError: .*stopping Faulty threw/gm)).toHaveLength(2);
});
