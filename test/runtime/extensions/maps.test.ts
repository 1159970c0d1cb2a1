import { type Module, type Provider, Singleton, bind, createInjector, declareMap, forAll, intoMap, override } from 'typekey';
import { problems } from '../outcomes';
import { MemoryRepo, Needs, type Order, type Pair, type Repo, Smtp, SqlRepo, type User } from '../shop';

const entry = (name: string, total: number) => intoMap<string, number>(name).toValue(total);
const many = declareMap<string, number>({ permitDuplicates: true });
const entries = (module: Module) => [...createInjector(module).get<Map<string, number>>()].join(' ');

test('entries of all modules form one map, in order, also of providers', () => {
  const rules = [[entry('b', 1)], [entry('a', 2), entry('c', 3).order(-1)]];
  expect(entries(rules)).toBe('c,3 b,1 a,2');
  expect(createInjector(rules).get<ReadonlyMap<string, Provider<number>>>().get('a')!.get()).toBe(2);
  expect(createInjector(declareMap<string, number>()).get<Map<string, number>>()).toEqual(new Map());
});

test('values are resolved for each injection, each in its scope', () => {
  const injector = createInjector([intoMap<number, Smtp>(0).to(Smtp), intoMap<number, Smtp>(1).to(Smtp).in(Singleton)]);
  const [first, second] = [injector.get<Map<number, Smtp>>(), injector.get<Map<number, Smtp>>()];
  expect([0, 1].map((index) => first.get(index) === second.get(index))).toEqual([false, true]);
});

test('a repeated entry is one problem at creation', () => {
  const same = entry('a', 1);
  expect(entries([same, same, entry('b', 1)])).toBe('a,1 b,1');
  expect(problems(() => createInjector([same, entry('a', 2), bind(Needs<ReadonlyMap<string, number>>)]))).toEqual([
    'duplicate-element: Map<string, number>',
  ]);
  expect(problems(() => createInjector(same).child(entry('a', 2)))).toEqual(['duplicate-element: Map<string, number>']);
});

test('an entry that two templates repeat is found in any form of the map', () => {
  const injector = createInjector([
    forAll(<T>() => intoMap<string, Pair<User, T>>('a').toValue({ label: 'left' })),
    forAll(<T>() => intoMap<string, Pair<T, Order>>('a').toValue({ label: 'right' })),
  ]);
  expect(injector.get<ReadonlyMap<string, Pair<User, User>>>().get('a')).toEqual({ label: 'left' });
  expect(problems(() => injector.get<ReadonlyMap<string, Pair<User, Order>>>())).toEqual([
    'duplicate-element: ReadonlyMap<string, Pair<User, Order>>',
  ]);
});

test('with duplicates permitted, the last wins, and a map of sets has them all', () => {
  const rules = [entry('a', 1), entry('b', 2), entry('a', 3), many];
  const injector = createInjector(rules);
  expect(entries(rules)).toBe('a,3 b,2');
  expect(injector.get<Map<string, Set<number>>>()).toEqual(
    new Map([
      ['a', new Set([1, 3])],
      ['b', new Set([2])],
    ]),
  );
  expect([...injector.get<ReadonlyMap<string, ReadonlySet<Provider<number>>>>().get('a')!].map((each) => each.get())).toEqual([
    1, 3,
  ]);
  expect(problems(() => createInjector([intoMap<string, number>('a').toFactory((user: User) => 0), rules]))).toHaveLength(1);
});

test('a null entry fails creation, and a null value its request', () => {
  expect(problems(() => createInjector(entry(null as never, 1)))).toEqual(['invalid-rule: Map<string, number>']);
  expect(problems(() => entries(entry('a', null as never)))).toEqual(['provision-failed: Map<string, number>']);
});

test('override replaces an entry in its place', () => {
  expect(
    entries(
      override([entry('a', 1).order(1), entry('b', 2), entry('c', 3), many], [entry('a', 4), entry('b', 5), entry('d', 6)]),
    ),
  ).toBe('b,5 c,3 d,6 a,4');
});

test("override keeps the place of a template's entry", () => {
  const base = forAll(<T>() => [
    intoMap<string, Repo<T>>('a')
      .to(SqlRepo<T>)
      .order(1),
    intoMap<string, Repo<T>>('b').to(SqlRepo<T>),
  ]);
  const injector = createInjector(
    override(
      base,
      forAll(<T>() =>
        intoMap<string, Repo<T>>('a')
          .to(MemoryRepo<T>)
          .in(Singleton),
      ),
    ),
  );
  const map = injector.get<Map<string, Repo<User>>>();
  expect([...map].map(([name, repo]) => `${name} ${repo.constructor.name}`)).toEqual(['b SqlRepo', 'a MemoryRepo']);
  expect(injector.get<ReadonlyMap<string, Repo<User>>>().get('a')).toBe(map.get('a'));
});
