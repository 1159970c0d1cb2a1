// Wrapping a function in `handle` changes nothing but where its parameters come from.
import { type Server, createServer } from 'node:http';
import { Readable } from 'node:stream';
import { createAdaptorServer } from '@hono/node-server';
import express, { type NextFunction, type Response as ExpressResponse } from 'express';
import Fastify, { type FastifyReply } from 'fastify';
import { type Context, Hono, type Next } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { RequestScope, bind, createInjector } from 'typekey';
import * as forExpress from 'typekey/express';
import * as forFastify from 'typekey/fastify';
import * as forHono from 'typekey/hono';
import { Journal, serve } from './servers';

const KINDS = ['passes', 'replies', 'throws', 'streams', 'is aborted', 'needs what throws'] as const;
type Kind = (typeof KINDS)[number];

/** How the function under test is made: `plain`, or through `handle` with an argument that is there at once, or awaited. */
type Way = 'plain' | 'injected' | 'awaited';

interface Case {
  readonly kind: Kind;
  readonly isAsync: boolean;
  readonly way: Way;
  readonly journal: Journal;
}

// Hono and Express know a promise by `instanceof`, which one from Node's own timers fails in jest.
const sleep = (time: number) => new Promise((wake) => setTimeout(wake, time));

interface Guard {}
const chunks = () => Readable.from([Buffer.from('first,'), Buffer.from('last')]);
const refusal = () => Object.assign(new Error('Log in first'), { statusCode: 401 });

function guardOf({ kind, way }: Case, error: () => Error) {
  const make = (): Guard => {
    if (kind === 'needs what throws') throw error();
    return {};
  };
  const rule = way === 'awaited' ? bind<Guard>().toAsyncFactory(async () => make()) : bind<Guard>().toFactory(make);
  return { make, rule: rule.in(RequestScope) };
}

/** Notes the call, and then does `act`, at once or after a wait. */
function body<R>({ kind, isAsync, journal }: Case, act: () => R): R | Promise<R> {
  journal.events.push('subject');
  if (kind === 'is aborted') return journal.pause().then(act);
  return isAsync ? sleep(1).then(act) : act();
}

async function fastifyWith(place: string, own: Case): Promise<Server> {
  const { kind, way, journal } = own;
  const { make, rule } = guardOf(own, refusal);
  const note = (event: string) => async () => void journal.events.push(event);
  const act = (reply: FastifyReply) => () => {
    if (kind === 'throws') throw refusal();
    const payload = kind === 'streams' ? chunks() : 'subject';
    if (place === 'route') return kind === 'replies' ? reply.code(403).send(payload) : payload;
    if (place === 'onSend') return kind === 'replies' || kind === 'streams' ? payload : undefined;
    return place !== 'onResponse' && (kind === 'replies' || kind === 'streams') ? reply.code(403).send(payload) : undefined;
  };
  const plain = (_: unknown, reply: FastifyReply) => (make(), body(own, act(reply)));
  const injector = createInjector([forFastify.fastifyRules(), rule]);
  const wrapped = forFastify.handle(injector, (_: Guard, reply: FastifyReply) => body(own, act(reply)));
  const subject: any = way === 'plain' ? async (request: unknown, reply: FastifyReply) => plain(request, reply) : wrapped;

  const app = Fastify();
  for (const name of ['onRequest', 'preParsing', 'preValidation', 'preHandler', 'onSend', 'onResponse', 'onError']) {
    if (name === place) app.addHook(name as 'onRequest', subject);
    app.addHook(name as 'onRequest', note(name));
  }
  app.get('/', place === 'route' ? subject : async () => (journal.events.push('route'), 'route'));
  await app.ready();
  return app.server;
}

async function expressWith(place: string, own: Case): Promise<Server> {
  const { kind, way, journal } = own;
  const { make, rule } = guardOf(own, refusal);
  const act = (response: ExpressResponse, next: NextFunction) => () => {
    if (kind === 'throws') throw refusal();
    if (kind === 'streams') return void chunks().pipe(response);
    return kind === 'replies' ? void response.status(403).send('subject') : next(place === 'route' ? 'route' : undefined);
  };
  const injector = createInjector([forExpress.expressRules(), rule]);
  const subject: express.RequestHandler =
    way === 'plain'
      ? (_request, response, next) => (make(), body(own, act(response, next)))
      : forExpress.handle(injector, (_: Guard, response: ExpressResponse, next: NextFunction) => body(own, act(response, next)));
  const app = express().set('env', 'test');
  if (place === 'route') app.get('/', subject);
  else app.use(subject);
  return createServer(app.get('/', (_request, response) => void (journal.events.push('route'), response.send('route'))));
}

async function honoWith(place: string, own: Case): Promise<Server> {
  const { kind, way, journal } = own;
  const error = () => new HTTPException(401, { message: 'Log in first' });
  const { make, rule } = guardOf(own, error);
  const act = (context: Context, next?: Next) => (): any => {
    if (kind === 'throws') throw error();
    if (kind === 'streams') return context.body(Readable.toWeb(chunks()) as ReadableStream);
    return kind === 'replies' || !next ? context.text('subject', 403) : next().then(() => void journal.events.push('after'));
  };
  const injector = createInjector([forHono.honoRules(), rule]);
  const app = new Hono();
  if (place !== 'only route') app.use(async (_context, next) => (await next(), void journal.events.push('outer')));
  if (place === 'middleware') {
    const wrapped = forHono.handle(injector, (_: Guard, context: Context, next: Next) => body(own, act(context, next)));
    app.use(way === 'plain' ? async (context, next) => (make(), body(own, act(context, next))) : wrapped);
    app.get('/', (context) => (journal.events.push('route'), context.text('route')));
  } else {
    const wrapped = forHono.handle(injector, (_: Guard, context: Context) => body(own, act(context)));
    app.get('/', way === 'plain' ? (context: Context) => (make(), body(own, act(context))) : wrapped);
  }
  return createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false }) as Server;
}

async function outcomeOf(server: Server, { kind, journal }: Case) {
  await using served = await serve(server, journal);
  let answer;
  if (kind === 'is aborted') {
    const hangUp = await served.call('/');
    while (!journal.events.includes('paused')) await sleep(1);
    await hangUp();
    journal.open();
  } else {
    const response = await fetch(served.url);
    // Express shows the stack of an error, which has other callers.
    answer = [response.status, (await response.text()).replace(/<br>.*/s, '')];
  }
  // Long enough for what follows the response, until nothing more does.
  for (let count = -1; count < journal.events.length; await sleep(25)) count = journal.events.length;
  return { answer, calls: journal.events };
}

describe.each([
  ['Fastify', fastifyWith, ['onRequest', 'preParsing', 'preValidation', 'preHandler', 'route', 'onSend', 'onResponse']],
  ['Express', expressWith, ['middleware', 'route']],
  ['Hono', honoWith, ['middleware', 'route', 'only route']],
])('%s', (_, serverWith, places) => {
  test.each(places.flatMap((place) => KINDS.map((kind) => [place, kind] as const)))('%s that %s', async (place, kind) => {
    for (const isAsync of kind === 'is aborted' ? [true] : [false, true]) {
      const outcomes = (['plain', 'injected', 'awaited'] as const).map(async (way) => {
        const own = { kind, isAsync, way, journal: new Journal() };
        return outcomeOf(await serverWith(place, own), own);
      });
      const [plain, ...wrapped] = await Promise.all(outcomes);
      expect(wrapped).toEqual([plain, plain]);
    }
  });
});
