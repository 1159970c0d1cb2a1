// Which objects have hooks run, and in what order, where links, providers and scopes meet.
import {
  type Binding,
  type Injector,
  type Provider,
  RequestScope,
  SessionScope,
  Singleton,
  bind,
  createInjector,
  customScope,
  injectable,
  keyOf,
  provide,
} from 'typekey';
import { gate, outline, raise, rejected } from '../outcomes';
import { type A, type B, type C, type Dsn, type Mailer, Needs, Smtp } from '../shop';

let log: string[] = [];
beforeEach(() => void (log = []));
const note = (text: string) => (log.push(text), text);
const hooked = <T>(name: string, binding: Binding<T>) => binding.onStart(() => note(`+${name}`)).onStop(() => note(`-${name}`));

async function life(injector: Injector) {
  await injector.start();
  await injector.dispose();
  return log.join(' ');
}

test('an object under two keys has its hooks run once, and equal primitives are not one object', async () => {
  const smtp = hooked('smtp', bind(Smtp).in(Singleton));
  const passed = provide((inner: Smtp): Mailer => inner).eager();
  const same = [hooked('a', provide((): A => '').in(Singleton)), hooked('b', provide((): B => '').in(Singleton))];
  expect(await life(createInjector([smtp, passed.onStop(() => note('-mailer')), same]))).toBe('+smtp +a +b -b -a -mailer');
});

test('a link with hooks and a scope keeps that scope', () => {
  const injector = createInjector([bind(Smtp).in(Singleton), hooked('link', bind<Mailer>().to<Smtp>().in(RequestScope))]);
  expect(() => injector.get<Mailer>()).toThrow('out-of-scope');
});

test("a child's link does not start its parent's object again", async () => {
  const parent = createInjector(hooked('smtp', bind(Smtp).in(Singleton)));
  await parent.start();
  const child = parent.child(
    bind<Mailer>()
      .to<Smtp>()
      .onStop(() => note('-link')),
  );
  child.get<Mailer>();
  expect(await life(child)).toBe('+smtp -link');
});

test("a transient link may carry a class's hooks, which only a scope runs", async () => {
  @injectable({ onStart: () => note('+class'), onStop: () => note('-class') })
  class Hooked {}
  const injector = createInjector([bind<object>().to(Hooked), bind(Needs<Hooked>).in(Singleton)]);
  injector.get<Needs<Hooked>>();
  expect(await life(injector)).toBe('');
});

test('only a function is a disposer', async () => {
  const injector = createInjector(provide((): object => ({ [Symbol.asyncDispose]: 'no' })).eager());
  await expect(injector.dispose()).resolves.toBeUndefined();
});

test('an object that comes back in a later scope is disposed again', async () => {
  const pooled = { [Symbol.dispose]: () => note('release') };
  const injector = createInjector(
    provide((): object => pooled)
      .in(RequestScope)
      .eager(),
  );
  for (let round = 0; round < 2; round++) await injector.openScope(RequestScope).dispose();
  expect(log).toEqual(['release', 'release']);
});

test.each([Singleton, RequestScope])('in $name, what is held comes first, though a provider closes a cycle', async (scope) => {
  const a = hooked('a', provide((b: Provider<B>): A => 'a').in(scope));
  const b = hooked('b', provide((a: A): B => 'b').in(scope));
  for (const rules of [
    [a, b],
    [b, a],
  ]) {
    log = [];
    const injector = createInjector(rules);
    expect(await life(scope === Singleton ? injector : injector.openScope(scope))).toBe('+a +b -b -a');
  }
});

test.each([Singleton, RequestScope])('in $name, what a provider gives starts ahead of its holder', async (scope) => {
  const injector = createInjector([
    hooked('a', provide((b: Provider<B>): A => 'a').in(scope)),
    hooked('b', provide((): B => 'b').in(scope)),
  ]);
  expect(await life(scope === Singleton ? injector : injector.openScope(scope))).toBe('+b +a -a -b');
});

test('what one object needs starts in the order of its parameters', async () => {
  const rules = [
    hooked('a', provide((c: Provider<C>, b: Provider<B>): A => 'a').in(Singleton)),
    hooked('b', provide((): B => 'b').in(Singleton)),
    hooked('c', provide((): C => 'c').in(Singleton)),
  ];
  expect(await life(createInjector(rules))).toBe('+c +b +a -a -b -c');
});

test('a child starts what it needs of its parent, and nothing else of it', async () => {
  const parent = createInjector([hooked('a', provide((): A => 'a').eager()), hooked('b', provide((): B => 'b').eager())]);
  expect(await life(parent.child(provide((a: A): C => a)))).toBe('+a');
});

test('a lone object that holds the injector can still use it as it stops', async () => {
  const lone = provide((injector: Injector): object => ({ injector })).eager();
  const injector: Injector = createInjector([lone.onStop(() => note(injector.get<A>())), bind<A>().toValue('a')]);
  await injector.dispose();
  expect(log).toEqual(['a']);
});

test("start builds its own scope's eager and hooked objects, and no others", async () => {
  const injector = createInjector([
    bind<Dsn>()
      .toAsyncFactory(async () => 'dsn')
      .in(Singleton),
    provide((dsn: Dsn): A => note('singleton')).eager(),
    provide((): B => note('request'))
      .in(RequestScope)
      .eager(),
    provide((): C => note('lazy')).in(SessionScope),
    provide((): object => [note('session')])
      .in(SessionScope)
      .onStart(() => {}),
  ]);
  await injector.start();
  expect(log).toEqual(['singleton']);
  await injector.openScope(SessionScope).start();
  expect(log).toEqual(['singleton', 'session']);
});

test('a failed hook is told of with its place', async () => {
  const error = await rejected(
    createInjector(
      bind(Smtp)
        .in(Singleton)
        .onStart(() => raise('down')),
    ).start(),
  );
  expect(error.problems[0].path).toEqual([keyOf<Smtp>()]);
});

test('a promise or a provider of an async value does not hold up the object that takes it', async () => {
  const { passed, open } = gate();
  const injector = createInjector([
    bind<A>().toAsyncFactory(() => passed.then(() => 'a')),
    bind<B>().toAsyncFactory(async () => 'b'),
    provide((b: B, later: Promise<A>, lazy: Provider<A>): object => ({ later })),
    provide((later: Promise<A>): C => 'c')
      .eager()
      .onStop(note),
  ]);
  const { later } = (await injector.getAsync<object>()) as { later: Promise<A> };
  open();
  expect(await later).toBe('a');
  await injector.dispose();
  expect(log).toEqual(['c']);
});

test('an async value is kept by its scope, and a custom scope that fails says so', async () => {
  let broken = false;
  const Fragile = customScope('Fragile', <T>(_key: unknown, create: () => T) => {
    let value: T;
    return () => (broken ? raise('broken') : (value ??= create()));
  });
  const injector = createInjector(
    bind<A>()
      .toAsyncFactory(async () => note('a'))
      .in(Fragile),
  );
  await injector.getAsync<A>();
  await injector.getAsync<A>();
  broken = true;
  expect((await rejected(injector.getAsync<A>())).cause).toBe('broken');
  expect(log).toEqual(['a']);
});

test('a value whose injector is disposed while it is awaited is not handed out', async () => {
  const injector = createInjector(bind<A>().toValue('a'));
  const work = rejected(injector.getAsync<A>());
  await injector.dispose();
  expect(outline(await work)).toEqual(['disposed: Named<string, "a">']);
});
