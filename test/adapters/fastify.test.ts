import { once } from 'node:events';
import * as http2 from 'node:http2';
import { Readable } from 'node:stream';
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { type Injector, RequestScope, createInjector, injectable } from 'typekey';
import { fastifyRules, handle } from 'typekey/fastify';
import { eventually } from '../support/processes';
import {
  type Desk,
  type Faulty,
  Journal,
  type NeedsUnbound,
  type Served,
  type Ticket,
  type Unbound,
  type Visit,
  checkGap,
  checkServer,
  failed,
  rulesOf,
  serve,
} from './servers';

type UserRequest = FastifyRequest<{ Params: { name: string } }>;

@injectable({ scope: RequestScope })
class Caller {
  constructor(
    readonly request: UserRequest,
    readonly reply: FastifyReply,
  ) {}
}

function setUp(): { journal: Journal; injector: Injector; app: FastifyInstance } {
  const journal = new Journal();
  const injector = createInjector([fastifyRules(), rulesOf(journal)]);
  const app = Fastify().setErrorHandler((error) => failed(journal, error));
  const plain = handle(injector, (visit: Visit) => visit.note('handled'));
  const before = handle(injector, (visit: Visit) => void visit.note('before'));
  const pause = (): Promise<void> => journal.pause();
  app.get('/plain', plain);
  app.get(
    '/callback',
    handle(injector, (visit: Visit, reply: FastifyReply) => void setTimeout(() => reply.send(visit.note('handled')), 5)),
  );
  app.get(
    '/async-callback',
    handle(injector, (ticket: Ticket, reply: FastifyReply) => void setTimeout(() => reply.send(ticket.text), 5)),
  );
  app.get('/chain', { onRequest: before }, plain);
  app.get(
    '/provider',
    handle(injector, (desk: Desk) => desk.greet()),
  );
  app.get(
    '/async',
    handle(injector, (ticket: Ticket, reply: FastifyReply, unbound?: Unbound) => reply.send(`${ticket.text}, ${unbound}`)),
  );
  app.get(
    '/throws',
    handle(injector, (visit: Visit) => {
      throw new Error(visit.note('thrown'));
    }),
  );
  app.get(
    '/rejects',
    handle(injector, (visit: Visit) => Promise.reject(new Error(visit.note('thrown')))),
  );
  app.get<{ Params: { name: string } }>(
    '/users/:name',
    handle(
      injector,
      (caller: Caller, request: FastifyRequest, reply: FastifyReply<{ Reply: string }>) =>
        `${caller.request.params.name} ${caller.request === request && caller.reply === reply}`,
    ),
  );
  app.get(
    '/stream',
    handle(injector, async (visit: Visit, reply: FastifyReply) => reply.send(Readable.from(visit.chunks()))),
  );
  app.get('/late', { onRequest: [pause, before] }, plain);
  app.get('/gap', { onRequest: [before, pause] }, plain);
  app.get('/slow-chain', { preHandler: handle(injector, (visit: Visit) => pause().then(() => visit.note('before'))) }, plain);
  app.get(
    '/slow',
    handle(injector, (visit: Visit) => pause().then(() => visit.note('handled'))),
  );
  return { journal, injector, app };
}

async function start(): Promise<Served> {
  const { journal, app } = setUp();
  await app.ready();
  return serve(app.server, journal);
}

checkServer(start);
checkGap(start);

test('a handler with an async parameter may send its reply from a callback', async () => {
  await using server = await start();
  expect(await server.text('/async-callback')).toBe('ticket 1');
});

test('the hooks of a request share its scope, and one may change the payload', async () => {
  const { journal, injector, app } = setUp();
  const noting = (name: string) => handle(injector, (visit: Visit) => void visit.note(name));
  for (const name of ['onRequest', 'preParsing', 'preValidation', 'preHandler'] as const)
    app.addHook(name as 'onRequest', noting(name));
  app.addHook(
    'onSend',
    handle(injector, (visit: Visit) => visit.note('onSend')),
  );
  app.addHook(
    'onResponse',
    handle(injector, (desk: Desk) => desk.greet()),
  );
  app.addHook('onResponse', noting('onResponse'));
  await app.ready();
  await using server = await serve(app.server, journal);
  expect(await server.text('/plain')).toBe('onSend 1');
  const events = [
    'onRequest',
    'preParsing',
    'preValidation',
    'preHandler',
    'handled',
    'onSend',
    'greeted',
    'onResponse',
    'disposed',
  ];
  await journal.shows(...events.map((event) => `${event} 1`));
});

test('a hook that replies keeps the handler from running', async () => {
  const { journal, injector, app } = setUp();
  app.addHook(
    'onRequest',
    handle(injector, (visit: Visit, reply: FastifyReply) => reply.code(401).send(visit.note('refused'))),
  );
  await app.ready();
  await using server = await serve(app.server, journal);
  expect(await server.text('/plain')).toBe('refused 1');
  await journal.shows('refused 1', 'disposed 1');
});

test.each(['onRequest', 'preParsing', 'preValidation', 'preHandler'] as const)(
  'so does one that does not return the reply, as %s, while an onSend hook is at work',
  async (name) => {
    const { journal, injector, app } = setUp();
    app.addHook('onSend', (_request, _reply, payload) => new Promise((send) => setTimeout(send, 5, payload)));
    const guards = {
      '/sync': handle(injector, (reply: FastifyReply) => void reply.code(401).send('no')),
      '/promise': handle(injector, async (reply: FastifyReply) => void reply.code(401).send('no')),
      '/waiting': handle(injector, (_ticket: Ticket, reply: FastifyReply) => void reply.code(401).send('no')),
    };
    for (const [url, guard] of Object.entries(guards)) app.delete(url, { [name]: guard }, () => journal.events.push('deleted'));
    await app.ready();
    await using server = await serve(app.server, journal);
    for (const url of Object.keys(guards)) expect((await fetch(server.url + url, { method: 'DELETE' })).status).toBe(401);
    expect(journal.events).not.toContain('deleted');
  },
);

test('over HTTP/2, the scope is disposed after a reply, and when the client has gone before the handler', async () => {
  const { journal, injector } = setUp();
  const app = Fastify({ http2: true });
  const plain = handle(injector, (visit: Visit) => visit.note('handled'));
  app.get('/plain', plain);
  app.get(
    '/late',
    {
      onRequest: (_request, reply, done) => (journal.events.push('paused'), void reply.raw.on('close', () => setImmediate(done))),
    },
    plain,
  );
  const client = http2.connect(await app.listen({ host: '127.0.0.1', port: 0 }));
  try {
    await once(client.request({ ':path': '/plain' }).resume(), 'close');
    await journal.shows('handled 1', 'disposed 1');
    journal.events.length = 0;
    const late = client.request({ ':path': '/late' });
    await journal.shows('paused');
    late.close(http2.constants.NGHTTP2_CANCEL);
    await journal.shows('paused', 'handled 2', 'disposed 2');
  } finally {
    client.destroy();
    await app.close();
  }
});

test('a failure in disposal goes to the log', async () => {
  let log = '';
  const app = Fastify({ logger: { level: 'error', stream: { write: (line) => (log += line) } } });
  app.get(
    '/',
    handle(createInjector(fastifyRules()), (_faulty: Faulty) => 'fine'),
  );
  await app.ready();
  await using server = await serve(app.server, new Journal());
  expect(await server.text('/')).toBe('fine');
  await eventually(() => log, /stopping Faulty threw.*disposing the request's scope failed/);
});

test('handle refuses a missing binding at any depth, and an injector without the rules', () => {
  const { injector } = setUp();
  expect(() => handle(injector, (_unbound: Unbound) => '')).toThrow('nothing provides Unbound');
  expect(() => handle(injector, (_needs: NeedsUnbound) => '')).toThrow('nothing provides Unbound');
  expect(() => handle(createInjector(), () => '')).toThrow('nothing provides FastifyRequest');
});
