import {
  type Key,
  type Module,
  type Named,
  type Qualified,
  RequestScope,
  Singleton,
  Transient,
  bind,
  createInjector,
  forAll,
  keyOf,
} from 'typekey';
import { problems, thrown } from '../outcomes';
import {
  Asks,
  Clock,
  type Dsn,
  MemoryRepo,
  Needs,
  type Order,
  type Pair,
  type Remote,
  type Repo,
  Smtp,
  SqlRepo,
  type User,
} from '../shop';

class Service<T> {
  constructor(readonly repo: Repo<T>) {}
}
class Table<T> {
  constructor(readonly name: Named<string, 'table'>) {}
}
const repos = forAll(<T>() => bind<Repo<T>>().to(MemoryRepo<T>));

test('each type argument gets its own object, which can ask for that type', () => {
  const injector = createInjector(
    forAll(<T>() =>
      bind<Repo<T>>()
        .to(MemoryRepo<T>)
        .in(Singleton),
    ),
  );
  expect([injector.get<Repo<User>>().of, injector.get<Repo<Order[]>>().of]).toEqual([keyOf<User>(), keyOf<Order[]>()]);
  expect(injector.get<Repo<User>>()).toBe(injector.get<Needs<Repo<User>>>().value);
});

test('an exact binding beats a template, which beats a default', () => {
  const injector = createInjector([
    bind<Pair<User, User>>().toValue({ label: 'default' }).asDefault(),
    bind<Pair<Order, User>>().toValue({ label: 'default' }).asDefault(),
    forAll(<X, Y>() => bind<Pair<X, Y>>().toValue({ label: 'default template' }).asDefault()),
    forAll(<T>() => bind<Pair<User, T>>().toValue({ label: 'template' })),
    bind<Pair<User, Order>>().toValue({ label: 'exact' }),
  ]);
  const pairs = [
    injector.get<Pair<User, Order>>(),
    injector.get<Pair<User, User>>(),
    injector.get<Pair<Order, User>>(),
    injector.get<Pair<Order, Order>>(),
  ];
  expect(pairs.map((each) => each.label)).toEqual(['exact', 'template', 'default', 'default template']);
});

test('the most specific template wins, in any order', () => {
  const rules = [
    forAll(<X, Y>() => bind<Pair<X, Y>>().toValue({ label: 'any' })),
    forAll(<X>() => bind<Pair<X, X>>().toValue({ label: 'same' })),
    forAll(<X>() => bind<Pair<X[], X[]>>().toValue({ label: 'lists' })),
  ];
  for (const injector of [createInjector(rules), createInjector([...rules].reverse())]) {
    const pairs = [injector.get<Pair<User, Order>>(), injector.get<Pair<User, User>>(), injector.get<Pair<User[], User[]>>()];
    expect(pairs.map((each) => each.label)).toEqual(['any', 'same', 'lists']);
  }
});

test('templates that overlap are ambiguous only for a key in the overlap', () => {
  const injector = createInjector([
    forAll(<T>() => bind<Pair<User, T>>().toValue({ label: 'left' })),
    forAll(<T>() => bind<Pair<T, Order>>().toValue({ label: 'right' })),
  ]);
  expect(injector.get<Pair<Order, Order>>().label).toBe('right');
  expect(problems(() => injector.get<Pair<User, Order>>())).toEqual(['ambiguous-binding: Pair<User, Order>']);
});

test('a variable may be the qualifier, the base, or beside undefined', () => {
  const injector = createInjector([
    forAll(<N extends string>() => bind<Named<string, N>>().toFactory((name: Key<N>) => `env ${name.literal}`)),
    forAll(<T extends {}>() => bind<Qualified<T, Remote>>().to<T>()),
    forAll(<T>() => bind<Repo<T | undefined>>().toFactory((of: Key<T>) => ({ of }))),
  ]);
  expect(injector.get<Dsn>()).toBe('env dsn');
  expect(injector.get<Qualified<Clock, Remote>>()).toBe(injector.get<Clock>());
  expect(injector.get<Repo<User | Order | undefined>>().of).toBe(keyOf<User | Order>());
  expect([injector.has<Repo<User>>(), injector.has<Repo<User | null>>()]).toEqual([false, false]);
});

test('a template may need what is bound for some types only', () => {
  const injector = createInjector([forAll(<T>() => bind(Service<T>)), bind<Repo<User>>().to(SqlRepo<User>)]);
  expect(injector.get<Service<User>>().repo).toBeInstanceOf(SqlRepo);
  expect(problems(() => injector.get<Service<Order>>())).toEqual(['missing-binding: Service<Order> > Repo<Order>']);
});

test('creation checks what a template needs whatever the type', () => {
  expect(problems(() => createInjector(forAll(<T>() => bind(Table<T>))))).toEqual([
    'missing-binding: Table<T> > Named<string, "table">',
  ]);
});

test('a variable may be in the consumer alone', () => {
  const injector = createInjector(
    forAll(<T>() => [
      bind(Table<T>),
      bind<Named<string, 'table'>>()
        .toFactory((of: Key<T>) => of.name)
        .for<Table<T>>()
        .eager(),
    ]),
  );
  expect([injector.get<Table<User>>().name, injector.get<Table<Order>>().name]).toEqual(['User', 'Order']);
});

test('a variable that the key does not give is free', () => {
  expect(problems(() => createInjector(forAll(<T>() => bind<object>().to(MemoryRepo<T>))))).toEqual([
    'free-type-parameter: object > MemoryRepo<T>',
  ]);
});

test('templates nest', () => {
  const injector = createInjector(
    forAll(<X>() => forAll(<Y>() => bind<Pair<X, Y>>().toFactory((x: Key<X>, y: Key<Y>) => ({ label: `${x} ${y}` })))),
  );
  expect(injector.get<Pair<User, Order>>().label).toBe('User Order');
});

test('an eager template builds the types that are met, and never its placeholder', () => {
  const built: string[] = [];
  const rule = forAll(<T>() =>
    bind<Repo<T>>()
      .toFactory((of: Key<T>) => (built.push(of.name), { of }))
      .eager(),
  );
  createInjector([rule, bind(Asks<Repo<User>>)], { stage: 'production' });
  expect(built).toEqual(['User']);
});

test('a fault in a template is one problem, however many types meet it', () => {
  const users = [bind(Service<User>), bind(Service<Order>)];
  const request = bind(Smtp).in(RequestScope);
  const codes = (rule: Module) => thrown(() => createInjector([rule, users, request])).problems.map((each) => each.code);
  expect(codes([repos, forAll(<T>() => bind<Repo<T>>().to(SqlRepo<T>))])).toEqual(['duplicate-binding']);
  expect(
    codes(
      forAll(<T>() =>
        bind<Repo<T>>()
          .to(SqlRepo<T>)
          .eager()
          .in(Transient),
      ),
    ),
  ).toEqual(['invalid-rule']);
  expect(
    codes(
      forAll(<T>() =>
        bind<Repo<T>>()
          .toFactory((of: Key<T>, smtp: Smtp) => ({ of }))
          .in(Singleton),
      ),
    ),
  ).toEqual(['captive-dependency']);
});
