import {
  type ImplementedBy,
  type Key,
  type Named,
  type ProvidedBy,
  type Provider,
  Singleton,
  bind,
  createInjector,
  forAll,
  inject,
  injectable,
  injected,
  inspect,
  keyOf,
} from 'typekey';
import { problems, thrown } from '../outcomes';
import { Clock, type Dsn, Keeps, Needs, type Order, Plain, type Repo, Smtp, SqlRepo, type User } from '../shop';

interface Store<T> extends ImplementedBy<DiskStore<T>> {
  readonly of: Key<T>;
}
@injectable({ scope: Singleton })
class DiskStore<T> implements Store<T> {
  constructor(readonly of: Key<T>) {}
}
interface FastStore<T> extends Store<T> {
  fast: true;
}
interface Db extends ProvidedBy<DbProvider> {
  dsn: string;
}
class DbProvider implements Provider<Db> {
  constructor(private readonly dsn: Dsn) {}
  get(): Db {
    return { dsn: this.dsn };
  }
}

class Base<T> {
  readonly field = inject<Repo<T>>();
  method?: Repo<T>;
  constructor(readonly parameter: Repo<T>) {}
  @injected() set(repo: Repo<T>) {
    this.method = repo;
  }
}
@injectable()
class Lists<T> extends Base<T[]> {}

@injectable()
class Early<T> extends Needs<Key<T>> {
  constructor() {
    super(keyOf<T>());
  }
}
@injectable()
class Typed<T> {
  readonly of = keyOf<T>();
}
@injectable()
class MakesByHand<T> {
  readonly of = keyOf<T>();
  readonly other = new Typed<Order>();
}
let made = 0;
@injectable()
class MakesItself<T> {
  readonly twin: unknown = made++ % 2 === 0 ? new MakesItself<Order>() : undefined;
  readonly of = keyOf<T>();
}

test('only a marked class is built unbound, and never under a qualifier', () => {
  const injector = createInjector();
  expect(injector.get<Needs<Plain>>().value).toBeInstanceOf(Plain);
  expect([injector.has<Smtp>(), injector.has<Named<Plain, 'a'>>(), injector.has<string>()]).toEqual([false, false, false]);
});

test('type arguments reach inherited parameters, fields and methods', () => {
  const { field, method, parameter } = createInjector(forAll(<T>() => bind<Repo<T>>().to(SqlRepo<T>))).get<Lists<User>>();
  expect([field, method!, parameter].map((each) => String(each.of))).toEqual(['User[]', 'User[]', 'User[]']);
});

test('only the object under construction has type arguments', () => {
  const injector = createInjector();
  expect([injector.get<Typed<User>>().of, injector.get<Early<Order>>().value]).toEqual([keyOf<User>(), keyOf<Order>()]);
  for (const action of [
    () => new Typed<User>(),
    () => injector.get<MakesByHand<User>>(),
    () => injector.get<MakesItself<User>>(),
  ])
    expect(thrown(action).problems.map((each) => each.code)).toEqual(['no-injection-context']);
});

test('ImplementedBy and ProvidedBy are defaults that a binding beats', () => {
  const injector = createInjector(bind<Dsn>().toValue('app.db'));
  expect(injector.get<Db>()).toEqual({ dsn: 'app.db' });
  expect(injector.get<Store<User>>()).toBe(injector.get<DiskStore<User>>());
  expect(injector.has<FastStore<User>>()).toBe(false);
  expect(
    createInjector(
      bind<Store<User>>()
        .to(SqlRepo<User>)
        .asDefault(),
    ).get<Store<User>>(),
  ).toBeInstanceOf(SqlRepo);
});

test('ImplementedBy keeps type arguments', () => {
  const injector = createInjector();
  expect([injector.get<Store<User>>().of, injector.get<Store<Order>>().of]).toEqual([keyOf<User>(), keyOf<Order>()]);
});

test('a class that failed its checks fails each time, and leaves nothing behind', () => {
  const injector = createInjector();
  for (let time = 0; time < 2; time++)
    expect(problems(() => injector.get<Needs<Keeps<User>>>())).toEqual([
      'missing-binding: Needs<Keeps<User>> > Keeps<User> > User',
    ]);
  expect(inspect(injector).bindings).toEqual([]);
  expect(injector.child(bind<User>().toValue({ name: 'Ann' })).get<Keeps<User>>().value.name).toBe('Ann');
});

test('explicitBindings builds the target of a link, and refuses a request for it', () => {
  const injector = createInjector([bind<object>().to(Plain), bind<Named<object, 'key'>>().to<Clock>()], {
    explicitBindings: true,
  });
  expect(injector.get<object>()).toBeInstanceOf(Plain);
  expect(injector.get<Named<object, 'key'>>()).toBeInstanceOf(Clock);
  expect(problems(() => injector.child([]).get<Plain>())).toEqual(['missing-binding: Plain']);
  expect([injector.has<Store<User>>(), injector.get<Clock | undefined>()]).toEqual([false, undefined]);
});

test('each evaluation of a local class is its own class', () => {
  const make = (label: string) => {
    @injectable()
    class Local<T> {
      readonly label = `${label} ${keyOf<T>()}`;
    }
    return keyOf<Local<User>>();
  };
  const injector = createInjector();
  expect([make('a'), make('b')].map((key) => injector.get(key).label)).toEqual(['a User', 'b User']);
});
