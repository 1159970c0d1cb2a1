import {
  type Named,
  RequestScope,
  Singleton,
  bind,
  createInjector,
  customScope,
  inject,
  injectable,
  provide,
  supply,
} from 'typekey';
import { gate, idle, outline, problems, raise, rejected } from '../outcomes';
import { type A, Asks, type B, type C, Clock, Needs, type Order, Plain, type User } from '../shop';

@injectable()
class Fields {
  readonly first = inject<Named<object, 'new'>>();
  readonly second = inject<Named<object, 'new'>>();
}
const a = bind<A>().toAsyncFactory(async () => 'a');

test('get throws until the async factory has run', async () => {
  const injector = createInjector(a.in(Singleton));
  expect(problems(() => injector.get<Needs<A>>())).toEqual(['async-required: Needs<Named<string, "a">> > Named<string, "a">']);
  expect((await injector.getAsync<Needs<A>>()).value).toBe('a');
  expect(injector.get<Needs<A>>().value).toBe('a');
});

test('independent factories run at once', async () => {
  const [first, second] = [gate(), gate()];
  const injector = createInjector([
    bind<A>().toAsyncFactory(async () => (second.open(), await first.passed, 'a')),
    bind<B>().toAsyncFactory(async () => (first.open(), await second.passed, 'b')),
    provide((a: A, b: B): C => a + b),
  ]);
  expect(await injector.getAsync<C>()).toBe('ab');
});

test('each inject call in a field gets its own awaited transient', async () => {
  const fields = await createInjector(bind<Named<object, 'new'>>().toAsyncFactory(async () => ({}))).getAsync<Fields>();
  expect(fields.first).toEqual({});
  expect(fields.first).not.toBe(fields.second);
});

test('inject works in an async factory only before an await', async () => {
  const injector = createInjector([
    bind<object>().toAsyncFactory(async () => inject<Clock>()),
    bind<Plain>().toAsyncFactory(async () => (await idle(), inject<Clock>())),
  ]);
  expect(await injector.getAsync<object>()).toBe(injector.get<Clock>());
  expect(outline(await rejected(injector.getAsync<Plain>()))).toEqual(['no-injection-context: Clock']);
});

test('a promise lets get build its holder, and may fail unheard', async () => {
  const injector = createInjector([a, bind<B>().toAsyncFactory(() => Promise.reject('down'))]);
  expect(await injector.get<Needs<Promise<A>>>().value).toBe('a');
  const holder = injector.get<Needs<Promise<B>>>();
  await idle();
  expect((await rejected(holder.value)).cause).toBe('down');
});

test('an object with a then method is passed on untouched, and never through a promise', async () => {
  const thenable = { name: '', then: () => raise('awaited') };
  const injector = createInjector([a, provide((a: A): User => thenable).in(Singleton)]);
  expect((await injector.getAsync<Needs<User>>()).value).toBe(thenable);
  expect(outline(await rejected(injector.getAsync<User>()))).toEqual(['provision-failed: User']);
  expect(outline(await rejected(injector.get<Promise<User>>()))).toEqual(['provision-failed: User']);
});

test('getAsync rejects where get would throw', async () => {
  const injector = createInjector(a.in(RequestScope));
  expect(outline(await rejected(injector.getAsync<User>()))).toEqual(['missing-binding: User']);
  expect(outline(await rejected(injector.getAsync<Needs<A>>()))).toEqual([
    'out-of-scope: Needs<Named<string, "a">> > Named<string, "a">',
  ]);
  expect(await injector.getAsync<User | undefined>()).toBeUndefined();
});

const Forever = customScope('Forever', (key, create) => {
  let box: [ReturnType<typeof create>] | undefined;
  return () => (box ??= [create()])[0];
});

test.each([Singleton, RequestScope])('1,000 concurrent calls build one object in $name, after one failure', async (scope) => {
  let calls = 0;
  const rule = bind<object>().toAsyncFactory(async () => (await idle(), calls++ ? {} : raise('down')));
  const open = createInjector(rule.in(scope)).openScope(RequestScope);
  const many = <T>(action: () => Promise<T>) => Promise.all(Array.from({ length: 1000 }, action));
  expect(new Set(await many(async () => (await rejected(open.getAsync<object>())).cause))).toEqual(new Set(['down']));
  expect(new Set([...(await many(async () => (await open.getAsync<Needs<object>>()).value)), open.get<object>()]).size).toBe(1);
  expect(calls).toBe(2);
});

test("under a policy, a failure is only its own asker's: of the other 999 calls, one builds the object for all", async () => {
  let calls = 0;
  const injector = createInjector(
    bind<object>()
      .toAsyncFactory(async () => (await idle(), calls++ ? {} : raise('down')))
      .in(Forever),
  );
  const [first, ...others] = Array.from({ length: 1000 }, () => injector.getAsync<object>());
  expect((await rejected(first)).cause).toBe('down');
  expect([new Set([...(await Promise.all(others)), injector.get<object>()]).size, calls]).toEqual([1, 2]);
});

test("1,000 interleaved requests never see one another's objects", async () => {
  const stopped: number[] = [];
  const pause = async (turns: number) => {
    for (let turn = 0; turn < turns; turn++) await idle();
  };
  const injector = createInjector([
    bind<Named<number, 'id'>>().suppliedBy(RequestScope),
    bind<Order>()
      .toAsyncFactory(async (id: Named<number, 'id'>) => (await pause(id % 7), { total: id }))
      .in(RequestScope)
      .onStop(({ total }) => stopped.push(total)),
  ]);
  const { provider } = injector.get<Asks<Promise<Order>>>();
  const ids = Array.from({ length: 1000 }, (_, id) => id);
  const seen = ids.map(async (id) => {
    await using scope = injector.openScope(RequestScope, supply<Named<number, 'id'>>(id));
    return await scope.run(async () => {
      await pause(id % 5);
      const first = await provider.get();
      await pause(id % 3);
      return first === injector.get<Order>() && first.total;
    });
  });
  expect(await Promise.all(seen)).toEqual(ids);
  expect(stopped.sort((x, y) => x - y)).toEqual(ids);
});

test('start builds each singleton that awaits a factory, behind transients too, and no other', async () => {
  let calls = 0;
  const injector = createInjector([
    a,
    provide((a: Needs<A>): B => `${a.value}`).in(Singleton),
    provide((b: B): C => `${++calls}`).in(Singleton),
  ]);
  await injector.start();
  expect([injector.get<B>(), calls]).toEqual(['a', 0]);
});
