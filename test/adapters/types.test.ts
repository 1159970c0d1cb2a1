import { Project } from '../support/project';

test('a handler fits each kind of route, and does not fit where it would be given other arguments', () => {
  const project = new Project({ 'src/console.d.ts': '' }, { types: ['node'], lib: ['ES2022', 'ESNext.Disposable', 'DOM'] });
  for (const name of ['@types', 'fastify', 'express', 'hono']) project.link(name);
  project.write({
    'src/main.ts': `
      import express from 'express';
      import Fastify from 'fastify';
      import { Hono } from 'hono';
      import { createInjector } from 'typekey';
      import * as forExpress from 'typekey/express';
      import * as forFastify from 'typekey/fastify';
      import * as forHono from 'typekey/hono';

      const injector = createInjector([forFastify.fastifyRules(), forExpress.expressRules(), forHono.honoRules()]);
      const handler = forFastify.handle(injector, () => 'hello');
      Fastify().get<{ Params: { id: string }; Reply: string }>('/:id', { preHandler: handler }, handler);
      Fastify({ http2: true }).addHook('onSend', handler).get('/', handler);
      Fastify({ https: {} }).get('/', handler);
      // @ts-expect-error
      Fastify().setErrorHandler(handler);

      express.Router().get<{ id: number }, string, { name: string }>('/:id', forExpress.handle(injector, () => {}));

      new Hono<{ Variables: { role: string } }>().use(forHono.handle(injector, () => {}));
      // @ts-expect-error
      new Hono().onError(forHono.handle(injector, () => {}));
      // @ts-expect-error
      forHono.handle(injector, () => 'not a response');`,
  });
  expect(project.compile()).toEqual([]);
});
