import {
  type Injector,
  type Key,
  type Provider,
  type Reified,
  RequestScope,
  SessionScope,
  Singleton,
  Transient,
  bind,
  createInjector,
  customScope,
  defineScope,
  expose,
  forAll,
  inject,
  keyOf,
  privateModule,
  provide,
  supply,
} from 'typekey';
import { idle, problems, raise, thrown } from '../outcomes';
import {
  type A,
  Asks,
  type B,
  Clock,
  Fake,
  Keeps,
  type Mailer,
  Needs,
  type Order,
  Plain,
  type Repo,
  Smtp,
  SqlRepo,
  type User,
} from '../shop';

const request = bind(Smtp).in(RequestScope);
const supplied = bind<User>().suppliedBy(RequestScope);
const ann = { name: 'Ann' };
const askLate = <T>(key?: Reified<T>) => inject<T>();

test('a binding is transient, a singleton is one for each injector, and a provider obeys both', () => {
  const [one, other] = [createInjector(), createInjector()];
  expect(one.get<Provider<Clock>>().get()).toBe(one.get<Clock>());
  expect(one.get<Clock>()).not.toBe(other.get<Clock>());
  const plain = one.get<Provider<Plain>>();
  expect(plain.get()).not.toBe(plain.get());
});

test('scope belongs to the key', () => {
  const injector = createInjector([bind<Mailer>().to(Smtp).in(Singleton), bind<object>().to(Smtp).in(Singleton)]);
  expect(injector.get<Mailer>()).toBe(injector.get<Mailer>());
  expect(injector.get<Mailer>()).not.toBe(injector.get<object>());
});

test("a binding's scope beats the class's", () => {
  const same = (injector: Injector) => injector.get<Clock>() === injector.get<Clock>();
  expect([same(createInjector(bind(Clock))), same(createInjector(bind(Clock).in(Transient)))]).toEqual([true, false]);
});

test.each([Singleton, RequestScope])('$name keeps null and undefined, but not a failure', (scope) => {
  for (const value of [null, undefined]) {
    let calls = 0;
    const open = createInjector(
      bind<User>()
        .toFactory(() => (calls++ ? (value as never) : raise('down')))
        .in(scope),
    ).openScope(RequestScope);
    expect(thrown(() => open.get<User>()).cause).toBe('down');
    expect([open.get<User>(), open.get<User>(), calls]).toStrictEqual([value, value, 2]);
  }
});

test.each([Singleton, RequestScope])('an object of $name that asks for itself while it is built is a cycle', (scope) => {
  const open = createInjector(provide((self: Provider<User>): User => self.get()).in(scope)).openScope(RequestScope);
  expect(problems(() => open.get<User>())).toEqual(['cycle: User']);
});

test('a custom scope is given each key once, and the unscoped provider', () => {
  const keys: Key[] = [];
  const cache = new Map<Key, any>();
  const Cached = customScope(
    'Cached',
    (key, create) => (keys.push(key), () => cache.get(key) ?? cache.set(key, create()).get(key)),
  );
  const child = createInjector(bind(Fake).in(Cached)).child(bind(Smtp).in(Cached));
  const first = child.get<Smtp>();
  expect(child.get<Smtp>()).toBe(first);
  cache.clear();
  expect(child.get<Smtp>()).not.toBe(first);
  expect(keys).toEqual([keyOf<Smtp>()]);
});

test('a custom scope may refresh a value outside any request', () => {
  let refresh!: () => unknown;
  const Refreshing = customScope('Refreshing', (key, create) => (refresh = create));
  createInjector(provide((): object => inject<Clock>()).in(Refreshing)).get<object>();
  expect(refresh()).toBeInstanceOf(Clock);
  expect(problems(() => inject<Clock>())).toEqual(['no-injection-context: Clock']);
});

test('what a custom scope throws is blamed on its own key', () => {
  const injector = createInjector([
    bind(Smtp).in(customScope('Broken', () => raise('full'))),
    provide((plain: Plain, smtp: Smtp) => ann as User),
  ]);
  expect(problems(() => injector.get<User>())).toEqual(['provision-failed: User > Smtp']);
});

test('outside its scope a key is provided, but fails by name', () => {
  const injector = createInjector(request);
  expect(injector.has<Smtp>()).toBe(true);
  expect(problems(() => injector.openScope(SessionScope).get<Needs<Smtp>>())).toEqual(['out-of-scope: Needs<Smtp> > Smtp']);
});

test('requests share their session and nothing else', () => {
  const session = createInjector([request, bind(Fake).in(SessionScope)]).openScope(SessionScope);
  const [one, other] = [session.openScope(RequestScope), session.openScope(RequestScope)];
  expect(one.get<Fake>()).toBe(other.get<Fake>());
  expect(one.get<Smtp>()).not.toBe(other.get<Smtp>());
  expect(one.openScope(RequestScope).get<Smtp>()).not.toBe(one.get<Smtp>());
  expect(one.openScope(defineScope('Job')).get<Smtp>()).toBe(one.get<Smtp>());
});

test('a singleton sees the current request through a provider, whenever it is resumed', async () => {
  const injector = createInjector(supplied);
  const { provider } = injector.get<Asks<User>>();
  const [first, second] = ['Ann', 'Bob'].map((name) => injector.openScope(RequestScope, supply<User>({ name })));
  const later = async () => (await idle(), provider.get().name);
  expect(await Promise.all([first.run(later), second.run(later), first.run(() => second.run(later)), first.run(later)])).toEqual([
    'Ann',
    'Bob',
    'Bob',
    'Ann',
  ]);
  expect(problems(() => provider.get())).toEqual(['out-of-scope: User']);
  expect(second.run(() => first.get<User>().name)).toBe('Ann');
  expect(problems(() => first.run(() => createInjector(supplied).get<User>()))).toEqual(['out-of-scope: User']);
});

test('a singleton does not keep the request that first asked for it', () => {
  const injector = createInjector(supplied);
  const scope = injector.openScope(RequestScope, supply<User>(ann));
  expect(scope.get<Needs<Injector>>().value).toBe(scope);
  expect(scope.get<Keeps<Injector>>().value).toBe(injector);
  expect(problems(() => scope.get<Asks<User>>().provider.get())).toEqual(['out-of-scope: User']);
});

test('an inject call that was not recorded cannot make a singleton keep a request', () => {
  const injector = createInjector([
    supplied,
    provide((): A => askLate<User>().name),
    provide((): B => askLate<User>().name).in(Singleton),
  ]);
  injector.openScope(RequestScope, supply<User>(ann)).run(() => {
    expect(injector.get<A>()).toBe('Ann');
    expect(injector.get<Asks<A>>().provider.get()).toBe('Ann');
    expect(thrown(() => injector.get<B>()).problems[0].code).toBe('captive-dependency');
    expect(thrown(() => injector.get<Keeps<A>>()).problems[0].code).toBe('out-of-scope');
  });
});

test('a value that was not supplied fails with the chain that needed it', () => {
  const scope = createInjector([supplied, provide((plain: Plain, user: User): A => user.name)]).openScope(RequestScope);
  expect(problems(() => scope.get<A>())).toEqual(['missing-supply: Named<string, "a"> > User']);
});

test('a template and a private module take supplied values', () => {
  const injector = createInjector([
    forAll(<T>() => bind<Repo<T>>().suppliedBy(RequestScope)),
    privateModule([supplied, bind(Needs<User>), expose<Needs<User>>()]),
  ]);
  const repo = new SqlRepo(keyOf<Order>());
  const scope = injector.openScope(RequestScope, supply<Repo<Order>>(repo), supply<User>(ann));
  expect(scope.get<Repo<Order>>()).toBe(repo);
  expect(scope.get<Needs<User>>().value).toBe(ann);
});

test('openScope refuses what would be dropped', () => {
  const injector = createInjector(supplied);
  for (const scope of [Singleton, Transient, undefined as never])
    expect(problems(() => injector.openScope(scope))).toEqual(['invalid-rule']);
  expect(problems(() => injector.openScope(RequestScope, ann as never))).toEqual(['invalid-rule']);
  expect(problems(() => injector.openScope(SessionScope, supply<User>(ann)))).toEqual(['invalid-rule: User']);
  expect(problems(() => injector.openScope(RequestScope, supply<User>(ann), supply<User>(ann)))).toEqual(['invalid-rule: User']);
});
