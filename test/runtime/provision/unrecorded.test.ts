// `inject` calls in factories and helper functions, which are found only when they run.
import {
  RequestScope,
  SessionScope,
  Singleton,
  bind,
  createInjector,
  customScope,
  inject,
  injectable,
  provide,
  supply,
} from 'typekey';
import { problems, raise, thrown } from '../outcomes';
import type { A, B, C, User } from '../shop';

const lines = (action: () => unknown) =>
  thrown(action)
    .message.replace(/ +/g, ' ')
    .replace(/ at \S+/g, '')
    .split('\n');

test('a failure behind one has it in the chain', () => {
  const injector = createInjector([provide((): A => inject<B>()), provide((): B => raise('down'))]);
  expect(lines(() => injector.get<A>()).slice(1)).toEqual([' Named<string, "a"> bound', ' └ Named<string, "b"> inject']);
  expect(lines(() => injector.call(() => inject<User>())).slice(1, 3)).toEqual([' a call', ' └ User inject']);
});

test("a failure in another injector's graph keeps its own key", () => {
  const other = createInjector(provide((): B => raise(Object.create(null))));
  const error = thrown(() => createInjector(provide((): A => other.get<B>())).get<A>());
  expect(error.problems[0].path.map(String)).toEqual(['Named<string, "b">']);
  expect(error.message).toContain('threw a value\n');
});

test('what a factory throws after one has returned is its own failure', () => {
  const injector = createInjector([provide((): A => raise(inject<B>())), provide((): B => 'b')]);
  expect(problems(() => injector.get<A>())).toEqual(['provision-failed: Named<string, "a">']);
});

test('one with no key was not transformed', () => {
  expect(problems(() => createInjector().call(() => Reflect.apply(inject, undefined, [])))).toEqual(['not-transformed']);
});

const Uncached = customScope('Uncached', (_key, create) => create);
const user = bind<User>().suppliedBy(RequestScope);
/** A transient, which no check finds to need a request. */
const name = provide((): A => inject<User>().name);

test.each([Singleton, SessionScope])('the current request does not reach an object of $name through one', (scope) => {
  const session = createInjector([user, name, provide((a: A): B => a).in(scope)]).openScope(SessionScope);
  const request = session.openScope(RequestScope, supply<User>({ name: 'Ann' }));
  for (const from of [session, request]) expect(() => request.run(() => from.get<B>())).toThrow('out-of-scope');
  // Nothing is being built any more, so a transient may have it.
  expect(request.run(() => session.get<A>())).toBe('Ann');
  expect(request.get<A>()).toBe('Ann');
});

test("an object of a custom scope sees its asker's request through one", () => {
  const injector = createInjector([user, name, provide((a: A): B => a).in(Uncached)]);
  expect(injector.openScope(RequestScope, supply<User>({ name: 'Ann' })).get<B>()).toBe('Ann');
  expect(() => injector.get<B>()).toThrow('out-of-scope');
});

test.each([Singleton, SessionScope, Uncached])('after an object of $name is built, one sees its own scope again', (scope) => {
  const injector = createInjector([user, name, provide((): B => 'b').in(scope), provide((b: B): C => b + inject<User>().name)]);
  const session = injector.openScope(SessionScope);
  const request = session.openScope(RequestScope, supply<User>({ name: 'Ann' }));
  expect(request.get<C>()).toBe('bAnn');
  expect([injector, session].map((from) => request.run(() => from.get<A>()))).toEqual(['Ann', 'Ann']);
});

test('fields that are filled without one get the right request, after a singleton has run code or failed', () => {
  @injectable()
  class Inner {
    readonly b = inject<B>();
    readonly user = inject<User>();
  }
  @injectable()
  class Outer {
    readonly inner = inject<Inner>();
    readonly a = inject<A>();
  }
  let calls = 0;
  const injector = createInjector([user, name, provide((): B => (calls++ ? 'b' : raise('down'))).in(Singleton)]);
  const [ann, bo] = ['Ann', 'Bo'].map((each) => injector.openScope(RequestScope, supply<User>({ name: each })));
  expect(problems(() => ann.get<Outer>())).toEqual(['provision-failed: Outer > Inner > Named<string, "b">']);
  expect([ann, bo, ann].map((each) => each.get<Outer>()).map(({ inner, a }) => inner.b + inner.user.name + a)).toEqual([
    'bAnnAnn',
    'bBoBo',
    'bAnnAnn',
  ]);
  expect(problems(() => new Outer())).toEqual(['no-injection-context: Inner']);
});
