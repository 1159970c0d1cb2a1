import { type Provider, RequestScope, SessionScope, Singleton, bind, createInjector, injectable, provide } from 'typekey';
import { idle, raise, thrown } from '../outcomes';
import { type A, Asks, type B, type C } from '../shop';

let log: string[] = [];
beforeEach(() => void (log = []));
const note = (name: string) => (log.push(name), name);

@injectable({ eager: true })
class Warm {
  readonly name = note('warm');
}
@injectable({ scope: Singleton })
class Cold {
  readonly name = note('cold');
}

test.each([
  [undefined, ['a']],
  ['development', ['a']],
  ['production', ['a', 'b', 'cold']],
  ['lazy', []],
] as const)('the stage %s builds %j', (stage, built) => {
  createInjector(
    [provide((): A => note('a')).eager(), provide((): B => note('b')).in(Singleton), provide((cold: Cold): C => note('c'))],
    { stage },
  );
  expect(log).toEqual(built);
});

test('a singleton first met later stays lazy, even in production', () => {
  createInjector([], { stage: 'production' }).get<Provider<Cold>>();
  expect(log).toEqual([]);
});

test('an eager class counts behind a link or a provider, and is built by the request that meets it', () => {
  createInjector(bind<object>().to(Warm));
  createInjector(bind(Asks<Warm>));
  const injector = createInjector();
  expect(log).toEqual(['warm', 'warm']);
  const provider = injector.get<Provider<Warm>>();
  expect(log).toHaveLength(3);
  expect(provider.get()).toBe(injector.get<Warm>());
});

test('an eager object is built when its own scope opens', () => {
  const child = createInjector(
    provide((): A => note('a'))
      .in(RequestScope)
      .eager(),
  ).child(
    provide((): B => note('b'))
      .in(RequestScope)
      .eager(),
  );
  child.openScope(SessionScope);
  expect(log).toEqual([]);
  child.openScope(RequestScope);
  expect(log).toEqual(['a', 'b']);
});

test.each([Singleton, RequestScope])('one of $name that needs an async factory waits for start', async (scope) => {
  const injector = createInjector([
    bind<A>().toAsyncFactory(async () => note('a')),
    provide((a: A): B => note('b'))
      .in(scope)
      .eager(),
  ]);
  const owner = scope === Singleton ? injector : injector.openScope(scope);
  expect(log).toEqual([]);
  await owner.start();
  expect([owner.get<B>(), log]).toEqual(['b', ['a', 'b']]);
});

test.each([Singleton, RequestScope])('when one of $name fails, those before it are stopped', async (scope) => {
  const rules = [
    provide((): A => 'a')
      .in(scope)
      .eager()
      .onStop(note),
    provide((): B => raise('down'))
      .in(scope)
      .eager(),
  ];
  expect(thrown(() => createInjector(rules).openScope(RequestScope)).cause).toBe('down');
  await idle();
  expect(log).toEqual(['a']);
});
