import { type Key, RequestScope, bind, createInjector, decorate, expose, forAll, inject, intoSet, privateModule } from 'typekey';
import { problems } from '../outcomes';
import { type A, type B, Clock, Keeps, type Mailer, Needs, type Order, type Repo, Smtp, SqlRepo, type User } from '../shop';

const wrap = (name: string) => decorate<A>().withFactory((inner: A) => `${name}(${inner})`);
const a = bind<A>().toValue('a');
class Cached<T> implements Repo<T> {
  constructor(
    readonly of: Key<T>,
    readonly inner: Repo<T>,
  ) {}
}
class Retrying implements Mailer {
  readonly inner = inject<Mailer>();
  send() {
    return `retry ${this.inner.send()}`;
  }
}

test('the first written is innermost, wherever the binding is', () => {
  expect(createInjector([wrap('1'), a, wrap('2')]).get<Needs<A | undefined>>().value).toBe('2(1(a))');
});

test('a wrapper has the scope of what it wraps', () => {
  const injector = createInjector([bind<Mailer>().to(Smtp).in(RequestScope), decorate<Mailer>().with(Retrying)]);
  const scope = injector.openScope(RequestScope);
  expect(scope.get<Mailer>().send()).toBe('retry smtp');
  expect(scope.get<Mailer>()).toBe(scope.get<Mailer>());
  expect(scope.get<Mailer>()).not.toBe(injector.openScope(RequestScope).get<Mailer>());
});

test('every template that fits applies', () => {
  const injector = createInjector([
    forAll(<T>() => [bind<Repo<T>>().to(SqlRepo<T>), decorate<Repo<T>>().with(Cached<T>)]),
    decorate<Repo<User>>().with(Cached<User>),
  ]);
  const layers = (repo: Repo<unknown>): string => (repo instanceof Cached ? `cached ${layers(repo.inner)}` : `${repo.of}`);
  expect([layers(injector.get<Repo<User>>()), layers(injector.get<Repo<Order>>())]).toEqual([
    'cached cached User',
    'cached Order',
  ]);
});

test("a child wraps its parent's object for itself alone, and inherits decorations", () => {
  const parent = createInjector([a, wrap('parent')]);
  expect(parent.child(wrap('child')).get<Keeps<A>>().value).toBe('child(parent(a))');
  expect(parent.child([bind<A>().toValue('own'), wrap('child')]).get<A>()).toBe('child(parent(own))');
  expect(parent.get<Keeps<A>>().value).toBe('parent(a)');
});

test("a private module's decorations lie within those of its user, and each applies once", () => {
  expect(createInjector([privateModule([a, wrap('library'), expose<A>()]), wrap('app')]).get<A>()).toBe('app(library(a))');
});

test('unbound classes, collections and async values can be wrapped', async () => {
  const injector = createInjector([
    [bind<A>().toAsyncFactory(async () => 'a'), wrap('1')],
    [intoSet<B>().toValue('b'), decorate<B[]>().withFactory((inner: B[]) => [...inner, 'more'])],
    decorate<Clock>().withFactory((inner: Clock) => ({ inner })),
  ]);
  expect([await injector.getAsync<A>(), injector.get<B[]>(), injector.get<Clock>()]).toEqual([
    '1(a)',
    ['b', 'more'],
    { inner: new Clock() },
  ]);
});

test('creation fails if there is nothing to wrap', () => {
  expect(problems(() => createInjector(wrap('1')))).toEqual(['missing-binding: Named<string, "a">']);
});
