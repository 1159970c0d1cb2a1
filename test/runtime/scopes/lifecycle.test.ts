import {
  type Binding,
  type Injector,
  type Module,
  type Provider,
  type Qualified,
  RequestScope,
  Singleton,
  bind,
  createInjector,
  customScope,
  forAll,
  inject,
  injectable,
  intoSet,
  privateModule,
  provide,
  requires,
  supply,
} from 'typekey';
import { idle, raise, rejected, thrown } from '../outcomes';
import { type A, type B, type C, Clock, Needs, Plain, type Remote, type User } from '../shop';

let log: string[] = [];
beforeEach(() => void (log = []));
const starts = (name: unknown) => log.push(`start ${name}`);
const stops = (name: unknown) => log.push(`stop ${name}`);
const service = <T>(binding: Binding<T>) => binding.in(Singleton).onStart(starts).onStop(stops);

@injectable({ scope: Singleton, onStart: starts, onStop: stops })
class Server {
  toString() {
    return 'server';
  }
}
@injectable({ onStart: starts, onStop: stops })
class Unscoped {
  toString() {
    return 'unscoped';
  }
}
class File {
  [Symbol.dispose]() {
    log.push('dispose');
  }
}
class Socket extends File {
  async [Symbol.asyncDispose]() {
    await idle();
    log.push('asyncDispose');
  }
}
async function live(injector: Injector) {
  await injector.start();
  await injector.dispose();
  return log.splice(0);
}

test.each<[string, Binding<B>]>([
  ['a parameter', provide((a: A): B => 'b')],
  ['a transient', provide((a: Needs<A>): B => 'b')],
  ['a provider', provide((a: Provider<A>): B => 'b')],
  ['a promise', provide((a: Promise<A>): B => 'b')],
  ['inject', provide((): B => inject<A>() && 'b')],
  ['the injector', provide((injector: Injector): B => injector.get<A>() && 'b')],
])('a dependency through %s starts first and stops last', async (kind, b) => {
  expect(await live(createInjector([service(b), service(provide((): A => 'a'))]))).toEqual([
    'start a',
    'start b',
    'stop b',
    'stop a',
  ]);
});

test('in a cycle through a provider, what is held starts first', async () => {
  const rules = [service(provide((b: Provider<B>): A => 'a')), service(provide((a: A): B => 'b'))];
  for (const each of [rules, [...rules].reverse()])
    expect(await live(createInjector(each))).toEqual(['start a', 'start b', 'stop b', 'stop a']);
});

test.each<[string, Module, string]>([
  ['bound to itself', bind(Server), 'server'],
  ['behind a link', bind<object>().to(Server), 'server'],
  ['behind two scoped links', [bind<object>().to(Server).in(Singleton), bind<Remote>().to(Server).in(Singleton)], 'server'],
  ['in a set', intoSet<object>().to(Server), 'server'],
  ['in a private module', privateModule(bind(Server)), 'server'],
  [
    'behind a template',
    [forAll(<T>() => bind<Qualified<object, T>>().to(Server)), requires<Qualified<object, User>>()],
    'server',
  ],
  ['scoped by its link', bind<object>().to(Unscoped).in(Singleton), 'unscoped'],
])("a class's hooks run once when it is %s", async (kind, module, name) => {
  expect(await live(createInjector(module))).toEqual([`start ${name}`, `stop ${name}`]);
});

test("a binding's hook beats the class's", async () => {
  expect(await live(createInjector(bind(Server).onStart(() => starts('own'))))).toEqual(['start own', 'stop server']);
  expect(
    await live(
      createInjector(
        bind<object>()
          .to(Server)
          .onStop(() => stops('own')),
      ),
    ),
  ).toEqual(['start server', 'stop own']);
});

test('hooks run once, however often start and dispose are called', async () => {
  const injector = createInjector([bind(Server), bind<A>().toValue('a').onStart(starts)]);
  await Promise.all([injector.start(), injector.start()]);
  await injector.start();
  await Promise.all([injector.dispose(), injector.dispose()]);
  expect(log).toEqual(['start server', 'start a', 'stop server']);
});

test('an object first met after start is stopped, and is started by another start', async () => {
  for (const again of [false, true]) {
    const injector = createInjector();
    await injector.start();
    injector.get<Server>();
    if (again) await injector.start();
    await injector.dispose();
    expect(log.splice(0)).toEqual(again ? ['start server', 'stop server'] : ['stop server']);
  }
});

test('what a start hook builds is started too', async () => {
  const injector: Injector = createInjector(
    bind(Plain)
      .in(Singleton)
      .onStart(() => injector.get<Server>()),
  );
  expect(await live(injector)).toEqual(['start server', 'stop server']);
});

test.each<[string, Module, string[]]>([
  ['Symbol.dispose', bind<object>().to(File).in(Singleton), ['dispose']],
  ['Symbol.asyncDispose alone', bind<object>().to(Socket).in(Singleton), ['asyncDispose']],
  [
    'onStop alone',
    bind<object>()
      .to(Socket)
      .in(Singleton)
      .onStop(() => stops('own')),
    ['stop own'],
  ],
  ['one call for two keys', [bind(File).in(Singleton), provide((file: File): object => file).in(RequestScope)], ['dispose']],
  ['nothing for a transient', bind<object>().to(File), []],
  ['nothing for a value', [bind<File>().toValue(new File()), bind<object>().to<File>().in(Singleton)], []],
  ['nothing for a scoped value', bind<object>().toValue(new File()).in(Singleton), []],
  ['nothing for the injector itself', bind<object>().to<Injector>().in(Singleton), []],
  ['nothing for the scope itself', provide((scope: Injector): object => scope).in(RequestScope), []],
])('disposal is %s', async (kind, module, expected) => {
  const injector = createInjector(module);
  injector.openScope(RequestScope).get<object>();
  await injector.dispose();
  expect(log).toEqual(expected);
});

test('a supplied value is never disposed', async () => {
  const scope = createInjector([bind<File>().suppliedBy(RequestScope), bind<object>().to<File>().in(RequestScope)]).openScope(
    RequestScope,
    supply(new File()),
  );
  scope.get<object>();
  await scope.dispose();
  expect(log).toEqual([]);
});

test('each value that a custom scope made is stopped, primitives too', async () => {
  let count = 0;
  const injector = createInjector(
    provide((): A => `${++count}`)
      .in(customScope('Never', (key, create) => create))
      .onStop(stops),
  );
  expect([injector.get<A>(), injector.get<A>()]).toEqual(['1', '2']);
  await injector.dispose();
  expect(log).toEqual(['stop 2', 'stop 1']);
});

test('a parent disposes its children and scopes first, the latest first', async () => {
  const parent = createInjector([
    provide((): A => 'a')
      .eager()
      .onStop(stops),
    provide((): B => 'b')
      .in(RequestScope)
      .onStop(stops),
  ]);
  parent.child([]).openScope(RequestScope).get<B>();
  parent.child(
    provide((): C => 'c')
      .eager()
      .onStop(stops),
  );
  await parent[Symbol.asyncDispose]();
  expect(log).toEqual(['stop c', 'stop b', 'stop a']);
});

test('a child or a scope starts what it needs of its parent, and stops only its own', async () => {
  const parent = createInjector(service(provide((server: Server): A => 'a')).in(RequestScope));
  expect(await live(parent.child(service(provide((server: Server): B => 'b'))))).toEqual(['start server', 'start b', 'stop b']);
  expect(await live(parent.openScope(RequestScope))).toEqual(['start a', 'stop a']);
  expect(await live(parent)).toEqual(['stop server']);
});

test("a parent's hook that failed for a child is tried again", async () => {
  let calls = 0;
  const parent = createInjector(
    provide((): A => 'a')
      .in(Singleton)
      .onStart((name) => (calls++ ? starts(name) : raise('down'))),
  );
  expect((await rejected(parent.child(service(provide((a: A): B => 'b'))).start())).cause).toBe('down');
  expect(await live(parent)).toEqual(['start a']);
});

test('a disposed injector refuses everything, and so do its scopes and providers', async () => {
  const injector = createInjector();
  const [scope, provider] = [injector.openScope(RequestScope), injector.get<Provider<Clock>>()];
  injector.get<Clock>();
  await injector.dispose();
  const actions = [
    () => injector.get<Clock>(),
    () => injector.get<Plain>(),
    () => injector.has<Plain>(),
    () => injector.call(() => 1),
    () => injector.child([]),
    () => injector.openScope(RequestScope),
    () => injector.injectMembers({}),
    () => scope.run(() => 1),
    () => provider.get(),
  ];
  const errors = [...actions.map(thrown), await rejected(injector.start()), await rejected(injector.getAsync<Clock>())];
  expect(errors.map((each) => each.problems[0].code)).toEqual(Array(11).fill('disposed'));
});

test('start builds what has a hook in a custom scope', async () => {
  const Fresh = customScope('Fresh', (key, create) => create);
  expect(await live(createInjector(service(provide((): A => 'a')).in(Fresh)))).toEqual(['start a', 'stop a']);
});
