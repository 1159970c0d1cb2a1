// An object that holds the injector, as a server does, starts last and stops first.
import { type Injector, RequestScope, Singleton, bind, createInjector } from 'typekey';

class Db {}
class Handler {
  constructor(readonly db: Db) {}
}
class Server {
  constructor(readonly injector: Injector) {}
}
class Announcer {
  constructor(readonly server: Server) {}
}

function wire(log: string[], drain: (server: Server) => unknown = () => {}) {
  const logs = (text: string) => () => log.push(text);
  return createInjector([
    bind(Announcer).in(Singleton).onStart(logs('announce')).onStop(logs('withdraw')),
    bind(Server)
      .in(Singleton)
      .onStart(logs('listen'))
      .onStop(async (server) => (await drain(server), log.push('drained'))),
    bind(Db).in(Singleton).onStart(logs('open')).onStop(logs('close')),
    bind(Handler).in(RequestScope).onStop(logs('answered')),
  ]);
}

test('it starts after what it does not name, and stops before that, with its dependents', async () => {
  const log: string[] = [];
  const injector = wire(log);
  await injector.start();
  await injector.dispose();
  expect(log).toEqual(['open', 'listen', 'announce', 'withdraw', 'drained', 'close']);
});

test('while it stops, open scopes and new ones still work; afterwards none does', async () => {
  const log: string[] = [];
  const injector = wire(log, async (server) => {
    await Promise.resolve();
    expect(open.get<Handler>().db).toBe(server.injector.openScope(RequestScope).get<Handler>().db);
    await expect(injector.start()).rejects.toThrow('disposed');
  });
  await injector.start();
  const open = injector.openScope(RequestScope);
  await Promise.all([injector.dispose(), injector.dispose()]);
  expect(log.slice(3)).toEqual(['withdraw', 'drained', 'answered', 'answered', 'close']);
  expect(() => open.get<Db>()).toThrow('disposed');
});

test('if its hook throws, the rest still stop', async () => {
  const log: string[] = [];
  const injector = wire(log, () => Promise.reject(new Error('stuck')));
  await injector.start();
  await expect(injector.dispose()).rejects.toThrow('hook-failed: stopping Server threw Error: stuck');
  expect(log.slice(3)).toEqual(['withdraw', 'close']);
});

test('with no such hook, requests are refused from the call of dispose', () => {
  const injector = createInjector([
    bind(Server)
      .in(Singleton)
      .onStart(() => {}),
    bind(Db)
      .in(Singleton)
      .onStop(() => {}),
  ]);
  injector.get<Server>();
  injector.get<Db>();
  void injector.dispose();
  expect(() => injector.get<Db>()).toThrow('disposed');
});
