import { type ImplementedBy, type Key, type Named, type Provider, bind, createInjector, keyOf, mockUnbound } from 'typekey';
import { Clock, type Dsn, type Mailer, Needs, type Order, type Repo, Smtp, type User } from '../shop';

interface Post extends ImplementedBy<Smtp> {}
enum Level {
  Low,
  High,
}

const mocks = mockUnbound((key) => ({ mockOf: String(key) }));

test('each object type that no rule binds has one mock, marked classes and defaults too', () => {
  const injector = createInjector([mocks, bind(Needs<Clock>)]);
  expect(injector.get<Needs<Clock>>().value).toBe(injector.get<Clock>());
  const keys: Key[] = [
    keyOf<Clock>(),
    keyOf<Post>(),
    keyOf<Repo<User>>(),
    keyOf<Named<Order, 'a'>>(),
    keyOf<() => void>(),
    keyOf<{ a: 1 }>(),
  ];
  expect(keys.map((key) => injector.get(key))).toEqual(keys.map((key) => ({ mockOf: String(key) })));
});

test('a class that a rule links to is real', () => {
  expect(createInjector([mocks, bind<Mailer>().to(Smtp)]).get<Mailer>()).toBeInstanceOf(Smtp);
});

test('a primitive, a collection or a built-in key is never mocked', () => {
  const injector = createInjector(mocks);
  const keys: Key[] = [
    keyOf<string>(),
    keyOf<Dsn>(),
    keyOf<Level>(),
    keyOf<'a' | 'b'>(),
    keyOf<`a${string}`>(),
    keyOf<User[]>(),
    keyOf<Set<User>>(),
    keyOf<Map<string, User>>(),
    keyOf<string & { brand: 1 }>(),
  ];
  expect(keys.filter((key) => injector.has(key)).map(String)).toEqual([]);
  expect([injector.get<Provider<User>>().get(), injector.get<Key<User>>()]).toEqual([{ mockOf: 'User' }, keyOf<User>()]);
});

test('a mock is not disposed', async () => {
  const dispose = jest.fn();
  const injector = createInjector(mockUnbound(() => ({ [Symbol.dispose]: dispose })));
  injector.get<User>();
  await injector.dispose();
  expect(dispose).not.toHaveBeenCalled();
});

test("a child's mocks leave its parent's classes real, and its parent's bindings in force", () => {
  const parent = createInjector(bind<Mailer>().to(Smtp));
  const child = parent.child(mocks);
  expect([child.get<Clock>(), parent.get<Clock>().constructor, child.get<Mailer>().send()]).toEqual([
    { mockOf: 'Clock' },
    Clock,
    'smtp',
  ]);
});
