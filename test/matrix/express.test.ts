// The adapter with each major version of Express, and its types.
import { tsconfig } from '../support/project';
import { Consumer } from './consumer';

const PROGRAM = `
  import { once } from 'node:events';
  import type { AddressInfo } from 'node:net';
  import { setTimeout } from 'node:timers/promises';
  import express, { type NextFunction, type Request, type RequestHandler, type Response } from 'express';
  import { RequestScope, bind, createInjector, injectable, supply } from 'typekey';
  import { expressRules, handle, scopeOf } from 'typekey/express';

  interface User { readonly name: string }
  interface Ticket { readonly text: string }
  const events: string[] = [];

  @injectable({ scope: RequestScope, onStart: () => events.push('begin'), onStop: () => events.push('commit') })
  class Transaction { constructor(readonly user: User) {} }

  @injectable()
  class Guard { constructor() { throw Object.assign(new Error('Log in first'), { statusCode: 401 }); } }

  const injector = createInjector([
    expressRules(),
    bind<User>().suppliedBy(RequestScope),
    bind<Ticket>().toAsyncFactory(async (user: User) => ({ text: await setTimeout(1, 'ticket of ' + user.name) })).in(RequestScope),
  ]);
  const fail = (): never => { throw new Error('broken'); };
  const routes: Record<string, RequestHandler> = {
    replies: handle(injector, ({ user }: Transaction, response: Response) => void response.send(user.name)),
    waits: handle(injector, (ticket: Ticket, response: Response) => void response.send(ticket.text)),
    passes: handle(injector, (next: NextFunction) => next()),
    throws: handle(injector, (_: Transaction) => fail()),
    rejects: handle(injector, async (_: Transaction) => (await setTimeout(1), fail())),
    refuses: handle(injector, (_: Guard) => {}),
  };

  async function main() {
    const app = express();
    app.use((request, _, next) => (scopeOf(injector, request).supply(supply<User>({ name: 'ada' })), next()));
    for (const [name, route] of Object.entries(routes)) app.get('/' + name, route, (_, response) => void response.send('next'));
    app.use((error: Error & { statusCode?: number }, _: Request, response: Response, _next: NextFunction) => {
      response.status(error.statusCode ?? 500).send(error.message);
    });
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    for (const name of Object.keys(routes)) {
      const response = await fetch('http://127.0.0.1:' + (server.address() as AddressInfo).port + '/' + name);
      const body = await response.text();
      while (events.length % 2) await setTimeout(1);
      console.log([name, response.status, body, ...events.splice(0)].join(', '));
    }
    server.close().closeAllConnections();
  }
  void main();`;

test.each([4, 5])('Express %i', (version) => {
  const tools = 'typescript@5.9.3 ts-patch@3.3.0 @types/node@20';
  const project = Consumer.install(`express@${version} @types/express@${version} ${tools}`).write({
    'tsconfig.json': tsconfig({ types: ['node'] }),
    'src/main.ts': PROGRAM,
  });
  expect(project.succeeds('tspc && node out/main.js').trim().split('\n')).toEqual([
    'replies, 200, ada, begin, commit',
    'waits, 200, ticket of ada',
    'passes, 200, next',
    'throws, 500, broken, begin, commit',
    'rejects, 500, broken, begin, commit',
    'refuses, 401, Log in first',
  ]);
});
