import {
  type Module,
  type Provider,
  RequestScope,
  type Scope,
  SessionScope,
  Singleton,
  bind,
  createInjector,
  customScope,
  defineScope,
  forAll,
  inject,
  injectable,
  inspect,
  intoSet,
  provide,
} from 'typekey';
import { problems, thrown } from '../outcomes';
import { type A, Asks, type B, Keeps, Needs, type Pair, Smtp, type User } from '../shop';

@injectable()
class Hen {
  constructor(
    readonly egg: Egg,
    readonly again: Egg,
  ) {}
}
@injectable()
class Egg {
  readonly hen: Hen = inject<Hen>();
  readonly twice: Hen = inject<Hen>();
  readonly user = inject<User | undefined>();
}
@injectable({ scope: Singleton })
class Parent {
  constructor(readonly child: Provider<Keeps<Parent>>) {}
}
@injectable()
class Grows<T> {
  constructor(list: Grows<T[]>, set: Grows<Set<T>>) {}
}
@injectable()
class GrowsLazily<T> {
  constructor(list: Provider<GrowsLazily<T[]>>, set: Provider<GrowsLazily<Set<T>>>) {}
}
const user = bind<User>()
  .toFactory(() => ({ name: 'Ann' }))
  .in(RequestScope);
const codes = (action: () => unknown) => thrown(action).problems.map((each) => each.code);

test('a cycle is one problem at creation, through fields too', () => {
  expect(problems(() => createInjector(bind(Hen)))).toEqual(['cycle: Hen > Egg > Hen']);
});

test('a provider breaks a cycle', () => {
  const parent = createInjector().get<Parent>();
  expect(parent.child.get().value).toBe(parent);
});

test('a cycle that holds a shorter scope is reported, from wherever it is entered', () => {
  const injector = createInjector(user);
  for (let time = 0; time < 2; time++) {
    expect(codes(() => injector.get<Keeps<Hen>>())).toEqual(['cycle', 'captive-dependency']);
    expect(codes(() => injector.get<Keeps<Egg>>())).toEqual(['cycle', 'captive-dependency']);
  }
  expect(codes(() => createInjector([user, bind(Egg), bind(Keeps<Hen>)]))[0]).toBe('cycle');
  const rules = [user, provide((b: B, user: User): A => `${b}`), provide((a: A): B => `${a}`), bind(Keeps<A>), bind(Keeps<B>)];
  expect(codes(() => createInjector(rules))[0]).toBe('cycle');
});

test('a missing key is one problem, through providers too, and nothing is built', () => {
  const built: string[] = [];
  const rules = [provide((): A => `${built.push('a')}`).eager(), bind(Asks<User>), bind(Needs<User>)];
  expect(problems(() => createInjector(rules))).toEqual(['missing-binding: Asks<User> > Provider<User> > User']);
  expect(problems(() => createInjector(provide((): B => `${built.push('b')}`)).call((b: B, asks: Asks<User>) => b))).toHaveLength(
    1,
  );
  expect(built).toEqual([]);
});

test('a singleton cannot hold a request, even through transients, promises or collections', () => {
  const captive = (rule: Module) => problems(() => createInjector([user, rule]));
  expect(captive(bind(Keeps<Needs<User>>))).toEqual(['captive-dependency: Keeps<Needs<User>> > Needs<User> > User']);
  expect(captive(bind(Keeps<Promise<User>>))).toEqual(['captive-dependency: Keeps<Promise<User>> > Promise<User> > User']);
  expect(captive([bind(Keeps<User[]>), intoSet<User>().to<User>()])).toEqual([
    'captive-dependency: Keeps<User[]> > User[] > User > User',
  ]);
  expect(captive(bind(Keeps<Keeps<User>>))).toEqual(['captive-dependency: Keeps<Keeps<User>> > Keeps<User> > User']);
});

test('a scope may hold those that it lies within', () => {
  const Job = defineScope('Job', { within: RequestScope });
  const Other = defineScope('Other');
  const Cached = customScope('Cached', (key, create) => create);
  const scopes = [Singleton, SessionScope, RequestScope, Job, Other, Cached];
  const held = (holder: Scope) =>
    scopes.filter((scope) => !inspect([bind(Smtp).in(scope), bind(Needs<Smtp>).in(holder)]).problems.length);
  expect(
    scopes.map((holder) =>
      held(holder)
        .map((each) => each.name)
        .join(' '),
    ),
  ).toEqual([
    'Singleton',
    'Singleton SessionScope Cached',
    'Singleton SessionScope RequestScope Cached',
    'Singleton SessionScope RequestScope Job Cached',
    'Singleton Other Cached',
    'Singleton Cached',
  ]);
});

test('a graph with no end is too-deep at once, however it branches', () => {
  for (const injector of [createInjector(), createInjector().child([])]) {
    expect(codes(() => injector.get<Grows<User>>())).toEqual(['too-deep']);
    expect(codes(() => injector.get<GrowsLazily<User>>())).toEqual(['too-deep']);
  }
  expect(codes(() => createInjector(forAll(<T>() => bind<Pair<T, T>>().to<Pair<T[], T[]>>())))).toEqual(['too-deep']);
});
