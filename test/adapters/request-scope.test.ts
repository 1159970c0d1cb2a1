// The laws of scopes, in a server: one scope for the family, started before its handlers, and ended after the last of them.
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import express, { type Request, type Response as ExpressResponse } from 'express';
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { type Context, Hono } from 'hono';
import { timeout } from 'hono/timeout';
import {
  InjectionError,
  type Module,
  type Provider,
  RequestScope,
  SessionScope,
  Singleton,
  bind,
  createInjector,
  provide,
  supply,
} from 'typekey';
import * as forExpress from 'typekey/express';
import { fastifyLifecycle, fastifyRules, handle, scopeOf } from 'typekey/fastify';
import * as forHono from 'typekey/hono';
import { type Desk, Journal, type Visit, rulesOf, serve } from './servers';

interface User {
  name: string;
}
class Transaction {
  constructor(readonly user: User) {}
}

function setUp(more: (journal: Journal) => Module = () => []) {
  const journal = new Journal();
  const injector = createInjector([
    fastifyRules(),
    forExpress.expressRules(),
    forHono.honoRules(),
    rulesOf(journal),
    more(journal),
  ]);
  const app = Fastify();
  return {
    journal,
    injector,
    app,
    listen: async (own: FastifyInstance = app) => (await own.ready(), serve(own.server, journal)),
  };
}

const transactions = ({ events }: Journal): Module => [
  bind<User>().suppliedBy(RequestScope),
  bind(Transaction)
    .in(RequestScope)
    .onStart(({ user }) => (user.name === 'nobody' ? Promise.reject(new Error('locked')) : events.push(`begin ${user.name}`)))
    .onStop(() => events.push('commit')),
];
const userOf = (request: FastifyRequest) => supply<User>({ name: (request.params as User).name });

test("a request's objects start before the handler that needs them, and no others do", async () => {
  const { journal, injector, app, listen } = setUp(transactions);
  const work = () => `${journal.events.push('work')}`;
  const logIn = async (request: FastifyRequest) => scopeOf(injector, request).supply(userOf(request));
  const early = handle(injector, (_later: Provider<Transaction>) => {});
  app.get(
    '/held/:name',
    { onRequest: logIn },
    handle(injector, (_: Transaction) => work()),
  );
  app.get(
    '/provided/:name',
    { onRequest: [early, logIn] },
    handle(injector, (own: Provider<Transaction>) => own.get() && work()),
  );
  app.get('/asked/:name', { onRequest: logIn }, (request) => scopeOf(injector, request).get<Transaction>() && work());
  app.get('/none/:name', { onRequest: logIn }, handle(injector, work));
  await using server = await listen();
  for (const [path, events] of Object.entries({
    '/held/ada': ['begin ada', 'work', 'commit'],
    '/provided/bo': ['begin bo', 'work', 'commit'],
    '/asked/cy': ['begin cy', 'work', 'commit'],
    '/none/di': ['work'],
    '/held/nobody': [],
  })) {
    journal.events.length = 0;
    await server.text(path);
    await journal.shows(...events);
  }
});

test("a child's handler, a picked tenant's and a picked session's share the scope that a hook has opened", async () => {
  class Cart {}
  class Order {
    constructor(readonly cart: Cart) {}
  }
  const { journal, injector, app, listen } = setUp(() => [bind(Cart).in(SessionScope), bind(Order).in(RequestScope)]);
  const tenants = ['ada', 'bo'].map((name) => injector.child(provide((): User => ({ name })).in(Singleton)));
  const session = injector.openScope(SessionScope);
  app.addHook(
    'onRequest',
    handle(injector, (visit: Visit) => void visit.note('hook')),
  );
  const tenantOf = (request: FastifyRequest) => tenants[Number(request.url.at(-1))];
  app.get(
    '/tenant/:number',
    handle(tenantOf, (visit: Visit, user: User) => visit.note(user.name)),
  );
  app.get(
    '/session',
    handle(
      () => session,
      (visit: Visit, order: Order) => visit.note(`${order.cart === session.get<Cart>()}`),
    ),
  );
  await using server = await listen();
  expect([await server.text('/tenant/1'), await server.text('/tenant/0'), await server.text('/session')]).toEqual([
    'bo 1',
    'ada 2',
    'true 3',
  ]);
  await journal.shows('hook 1', 'bo 1', 'disposed 1', 'hook 2', 'ada 2', 'disposed 2', 'hook 3', 'true 3', 'disposed 3');
});

test('a pick that gives no injector says so', async () => {
  const app = new Hono().onError((error, context) => context.text((error as InjectionError).problems[0].message));
  app.get(
    '/',
    forHono.handle((async () => {}) as never, () => new Response()),
  );
  expect(await (await app.request('/')).text()).toContain('an injector was expected for the request, but there is a promise');
});

describe('in Fastify', () => {
  test('the scope is current in a stream, a plain route, an error handler and an onResponse hook, and outlives those', async () => {
    const { journal, injector, app, listen } = setUp();
    const desk = injector.get<Desk>();
    app.addHook(
      'onRequest',
      handle(injector, () => {}),
    );
    app.addHook('onResponse', async () => void (await sleep(10), await desk.greet()));
    app.addHook(
      'onResponse',
      handle(injector, (visit: Visit) => visit.note('last')),
    );
    async function* greetings() {
      yield await desk.greet();
    }
    app.get(
      '/stream',
      handle(injector, () => Readable.from(greetings())),
    );
    app.get('/plain', () => desk.greet());
    app.get(
      '/fails',
      { errorHandler: () => desk.greet() },
      handle(injector, () => Promise.reject(new Error())),
    );
    await using server = await listen();
    for (const [index, path] of ['/stream', '/plain', '/fails'].entries()) {
      journal.events.length = 0;
      expect(await server.text(path)).toBe(`greeted ${index + 1}`);
      await journal.shows(...['greeted', 'greeted', 'last', 'disposed'].map((event) => `${event} ${index + 1}`));
    }
  });

  test("a hook's reply.then does not end the scope under a handler, and onRequestAbort is in it", async () => {
    const { journal, injector, app, listen } = setUp();
    app.addHook(
      'onRequest',
      handle(injector, (reply: FastifyReply) =>
        reply.then(
          () => {},
          () => {},
        ),
      ),
    );
    app.addHook('onRequestAbort', handle(injector, (visit: Visit) => visit.note('aborted')) as never);
    app.get(
      '/',
      handle(injector, (visit: Visit) => journal.pause().then(() => visit.note('handled'))),
    );
    await using server = await listen();
    const hangUp = await server.call('/');
    await journal.shows('paused');
    await hangUp();
    await journal.shows('paused', 'aborted 1');
    journal.open();
    await journal.shows('paused', 'aborted 1', 'handled 1', 'disposed 1');
  });

  test.each(['injected', 'plain'])(
    'if the client goes while an async %s route waits for its reply, the scope ends after the onSend hook',
    async (kind) => {
      const { journal, injector, app, listen } = setUp();
      const send = async (reply: FastifyReply) => (await sleep(1), reply.send('sent'));
      const onSend = handle(injector, (visit: Visit) => journal.pause().then(() => void visit.note('sending')));
      app.get('/', { onSend }, kind === 'plain' ? (_, reply) => send(reply) : handle(injector, send));
      await using server = await listen();
      const hangUp = await server.call('/');
      await journal.shows('paused');
      await hangUp();
      await journal.shows('paused');
      journal.open();
      await journal.shows('paused', 'sending 1', 'disposed 1');
    },
  );

  test("a handler that hands its own promise to the reply's then has finished when the client goes", async () => {
    const { journal, injector, app, listen } = setUp();
    app.get(
      '/',
      handle(
        injector,
        (visit: Visit, reply: FastifyReply) => new Promise<void>((...ends) => (visit.note('waiting'), reply.then(...ends))),
      ),
    );
    await using server = await listen();
    const hangUp = await server.call('/');
    await journal.shows('waiting 1');
    await hangUp();
    await journal.shows('waiting 1', 'disposed 1');
  });

  test('a count that a hook happens to return is no payload, and `this` is the instance', async () => {
    const { journal, injector, app, listen } = setUp();
    app.addHook(
      'onSend',
      handle(injector, () => journal.events.push('sent')),
    );
    app.get(
      '/',
      handle(injector, function (this: unknown) {
        return `${this === app}`;
      }),
    );
    await using server = await listen();
    expect(await server.text('/')).toBe('true');
  });

  test('a scope that only scopeOf has opened ends when the client goes', async () => {
    const { journal, injector, app, listen } = setUp();
    app.get('/', (request) => void scopeOf(injector, request).get<Visit>().note('asked'));
    await using server = await listen();
    const hangUp = await server.call('/');
    await journal.shows('asked 1');
    await hangUp();
    await journal.shows('asked 1', 'disposed 1');
  });

  test('the plugin starts and stops the injector with the server', async () => {
    const { journal, injector, app } = setUp(({ events }) =>
      provide(() => new Date())
        .in(Singleton)
        .onStart(() => events.push('start'))
        .onStop(() => events.push('stop')),
    );
    await app.register(fastifyLifecycle(injector));
    expect(journal.events).toEqual([]);
    await app.ready();
    expect(journal.events).toEqual(['start']);
    await app.close();
    expect(journal.events).toEqual(['start', 'stop']);
  });

  test("the client never sees typekey's explanation, and an error handler gets it", async () => {
    const { injector, app, listen } = setUp(transactions);
    const errors: unknown[] = [];
    app.addHook(
      'onError',
      async (_request, _reply, error) => void errors.push(error instanceof InjectionError && error.problems[0].code),
    );
    app.get(
      '/',
      handle(injector, (_: Transaction) => ''),
    );
    await using server = await listen();
    expect([JSON.parse(await server.text('/')).message, errors]).toEqual(['Internal Server Error', ['missing-supply']]);
  });
});

describe('in Express', () => {
  test('middleware supplies a value, and an error handler reaches the scope', async () => {
    const { journal, injector } = setUp(transactions);
    const app = express()
      .use((request, _response, next) => (forExpress.scopeOf(injector, request).supply(supply<User>({ name: 'ada' })), next()))
      .get(
        '/',
        forExpress.handle(injector, (_: Transaction) => Promise.reject(new Error())),
      )
      .use((_error: unknown, request: Request, response: ExpressResponse, _next: unknown) => {
        response.send(forExpress.scopeOf(injector, request).get<Transaction>().user.name);
      });
    await using server = await serve(createServer(app), journal);
    expect(await server.text('/')).toBe('ada');
    await journal.shows('begin ada', 'commit');
  });

  test('a type that extends Request gets advice that works', () => {
    interface AuthedRequest extends Request {
      user: User;
    }
    const route = (more: Module) => forExpress.handle(setUp(() => more).injector, (_: AuthedRequest) => {});
    expect(() => route([])).toThrow('add provide((own: Request) => own as AuthedRequest).');
    expect(route(provide((own: Request) => own as AuthedRequest))).toHaveLength(3);
  });
});

describe("in Hono, with no response of Node's", () => {
  test("a late handler leaves a timeout's response alone, and keeps its scope", async () => {
    const { journal, injector } = setUp();
    const slow = (visit: Visit, context: Context) => journal.pause().then(() => context.text(visit.note('late')));
    const response = await new Hono().use(timeout(5)).get('/', forHono.handle(injector, slow)).request('/');
    await journal.shows('paused');
    journal.open();
    await journal.shows('paused', 'late 1', 'disposed 1');
    expect([response.status, await response.text()]).toEqual([504, 'Gateway Timeout']);
  });

  test('the scope of a stream that middleware has replaced is disposed', async () => {
    const { journal, injector } = setUp();
    const app = new Hono().use(async (context, next) => (await next(), void (context.res = new Response('other'))));
    app.get(
      '/',
      forHono.handle(injector, (visit: Visit) => new Response(Readable.toWeb(Readable.from(visit.chunks())) as ReadableStream)),
    );
    expect(await (await app.request('/')).text()).toBe('other');
    await journal.shows('paused', 'disposed 1');
  });

  test('scopeOf works in middleware, and refuses where it could not end the scope', async () => {
    const { journal, injector } = setUp();
    const route = (context: Context) => context.text(forHono.scopeOf(injector, context).get<Visit>().note('asked'));
    expect(
      await (
        await new Hono()
          .use((_, next) => next())
          .get('/', route)
          .request('/')
      ).text(),
    ).toBe('asked 1');
    await journal.shows('asked 1', 'disposed 1');
    const alone = new Hono().onError((error, context) => context.text(error.message)).get('/', route);
    expect(await (await alone.request('/')).text()).toContain('Wrap the handler in handle');
  });

  test('only a handler that takes Next has the length of middleware', () => {
    const { injector } = setUp();
    const middleware = forHono.handle(injector, (next: import('hono').Next) => next());
    expect([forHono.handle(injector, (context: Context) => context.text('')).length, middleware.length]).toEqual([1, 2]);
  });
});
