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

test("a handler has a plain one's types: its route's input, and a result that the route and its client know", () => {
  const project = new Project({ 'src/console.d.ts': '' }, { types: ['node'], lib: ['ES2022', 'ESNext.Disposable', 'DOM'] });
  for (const name of ['@types', 'fastify', 'hono', 'zod']) project.link(name);
  project.write({
    'src/main.ts': `
      import Fastify, { type FastifyReply, type FastifyTypeProvider } from 'fastify';
      import { type Context, Hono } from 'hono';
      import { testClient } from 'hono/testing';
      import { validator } from 'hono/validator';
      import { bind, createInjector } from 'typekey';
      import * as forFastify from 'typekey/fastify';
      import * as forHono from 'typekey/hono';
      import { z } from 'zod';

      const injector = createInjector([forFastify.fastifyRules(), forHono.honoRules(), bind<number>().toValue(2)]);
      interface Zod extends FastifyTypeProvider { validator: z.output<this['schema']>; serializer: z.input<this['schema']> }
      const schema = { body: z.object({ count: z.number() }), response: { 200: z.object({ total: z.number(), state: z.literal('ok') }) } };
      const app = Fastify().withTypeProvider<Zod>();
      app.setValidatorCompiler(() => (value) => ({ value })).setSerializerCompiler(() => JSON.stringify);
      app.post('/', { schema }, forFastify.handle(injector, (request, _reply, price: number) => ({ total: request.body.count * price, state: 'ok' })));
      app.post('/async', { schema }, forFastify.handle(injector, async (total: number) => ({ total, state: 'ok' })));
      app.post('/reply', { schema }, forFastify.handle(injector, (reply: FastifyReply) => reply.send()));
      app.post('/async-reply', { schema }, forFastify.handle(injector, async (reply: FastifyReply) => reply.send()));
      app.post('/later', { schema }, forFastify.handle(injector, (reply: FastifyReply) => void reply.send()));
      // @ts-expect-error
      app.post('/wrong', { schema }, forFastify.handle(injector, () => ({ total: 'many' })));

      const hono = new Hono()
        .post('/:id', validator('json', (body) => ({ count: Number(body.count) })), forHono.handle(injector, (c: Context<{}, '/:id', { out: { json: { count: number } } }>, price: number) =>
          c.json({ id: c.req.param('id'), total: c.req.valid('json').count * price })))
        .get('/', forHono.handle(injector, async (c: Context) => c.json({ name: 'ada' })));

      async function main() {
        const client = testClient(hono);
        const { id, total }: { id: string; total: number } = await (await client[':id'].$post({ param: { id: 'a' }, json: { count: 3 } })).json();
        // @ts-expect-error
        const { age } = await (await client.index.$get()).json();
        console.log(id, total, (await app.inject({ method: 'POST', url: '/', body: { count: 4 } })).body);
      }
      void main();`,
  });
  expect(project.run()).toEqual(['a 6 {"total":8,"state":"ok"}']);
});
