import {
  type Module,
  type Provider,
  Singleton,
  bind,
  createInjector,
  declareSet,
  expose,
  forAll,
  intoSet,
  keyOf,
  override,
  privateModule,
  requires,
} from 'typekey';
import { problems } from '../outcomes';
import {
  type A,
  type B,
  Clock,
  Keeps,
  type Mailer,
  MemoryRepo,
  Needs,
  type Order,
  type Repo,
  Smtp,
  SqlRepo,
  type User,
} from '../shop';

const word = (text: string) => intoSet<A>().toValue(text);

test('elements of all modules form one set, by order and then as written, that no asker can change', () => {
  const injector = createInjector([
    [word('b'), word('last').order(1)],
    [word('c'), word('first').order(-1)],
  ]);
  injector.get<Set<A>>().clear();
  const forms = [injector.get<A[]>(), injector.get<readonly A[]>(), injector.get<Set<A>>(), injector.get<ReadonlySet<A>>()];
  const all = ['first', 'b', 'c', 'last'];
  expect(forms).toEqual([all, all, new Set(all), new Set(all)]);
  expect([...forms[2]]).toEqual(all);
});

test('a declared set is empty, and each type and qualifier has its own', () => {
  const injector = createInjector([word('a'), declareSet<B>()]);
  expect([injector.get<B[]>(), injector.has<string[]>(), injector.has<A>()]).toEqual([[], false, false]);
});

test('elements are resolved for each injection, each in its scope, or lazily', () => {
  let count = 0;
  const next = () => `${++count}`;
  const injector = createInjector([intoSet<A>().toFactory(next), intoSet<A>().toFactory(next).in(Singleton)]);
  const providers = injector.get<ReadonlySet<Provider<A>>>();
  expect([injector.get<A[]>(), injector.get<A[]>(), [...providers].map((each) => each.get())]).toEqual([
    ['1', '2'],
    ['3', '2'],
    ['4', '2'],
  ]);
});

test('only the same rule collapses, and equal values fail unless a module permits them', () => {
  const same = word('a');
  expect(createInjector([same, same]).get<A[]>()).toEqual(['a']);
  const rules = [intoSet<Clock>().to(Clock), intoSet<Clock>().to(Clock), declareSet<Clock>()];
  expect(problems(() => createInjector(rules).get<Needs<Clock[]>>())).toEqual(['duplicate-element: Needs<Clock[]> > Clock[]']);
  expect(createInjector([rules, declareSet<Clock>({ permitDuplicates: true })]).get<Clock[]>()).toHaveLength(1);
});

test.each([null, undefined])('an element that is %s fails', (value) => {
  expect(problems(() => createInjector(intoSet<User>().toValue(value as never)).get<Needs<User[]>>())).toEqual([
    'provision-failed: Needs<User[]> > User[]',
  ]);
});

test('override adds to a set', () => {
  expect(createInjector(override(word('a'), word('b'))).get<A[]>()).toEqual(['a', 'b']);
});

test("a child's elements follow its parent's, which keep their own dependencies", () => {
  const shared = word('shared');
  const parent = createInjector([
    intoSet<A>()
      .toFactory((b: B) => `${b}`)
      .order(5),
    bind<B>().toValue('parent'),
    shared,
  ]);
  const child = parent.child([word('child').order(-5), bind<B>().toValue('wrong'), shared]);
  expect(child.get<Keeps<A[]>>().value).toEqual(['shared', 'parent', 'child']);
  expect(parent.get<Keeps<A[]>>().value).toEqual(['shared', 'parent']);
});

test('elements of templates join the exact ones in the order written', () => {
  const injector = createInjector([
    forAll(<T>() => intoSet<Repo<T>>().to(MemoryRepo<T>)),
    intoSet<Repo<User>>().toValue({ of: keyOf<User>() }),
    forAll(<T>() => intoSet<Repo<T>>().to(SqlRepo<T>)),
  ]);
  const show = (repos: Repo<unknown>[]) => repos.map((each) => `${each.constructor.name} ${each.of}`);
  expect(show(injector.get<Repo<User>[]>())).toEqual(['MemoryRepo User', 'Object User', 'SqlRepo User']);
  expect(show(injector.get<Repo<Order>[]>())).toEqual(['MemoryRepo Order', 'SqlRepo Order']);
});

test('creation checks elements, and a binding of the collection conflicts with them', () => {
  expect(problems(() => createInjector(intoSet<Mailer>().to<Smtp>()))).toEqual(['missing-binding: Set<Mailer> > Mailer > Smtp']);
  expect(problems(() => createInjector([intoSet<Smtp>().to(Smtp), bind<Smtp[]>().toValue([])]))).toEqual([
    'duplicate-binding: Smtp[]',
  ]);
});

test('an element may be async', async () => {
  expect(await createInjector([intoSet<A>().toAsyncFactory(async () => 'a'), word('b')]).getAsync<A[]>()).toEqual(['a', 'b']);
});

test('a sealed module sees the elements outside only if it requires the set', () => {
  const inside = (rule: Module) =>
    createInjector([word('out'), privateModule([word('in'), rule, bind(Needs<A[]>), expose<Needs<A[]>>()], { sealed: true })]);
  expect(inside([]).get<Needs<A[]>>().value).toEqual(['in']);
  expect(inside(requires<A[]>()).get<Needs<A[]>>().value).toEqual(['out', 'in']);
  expect(inside([]).get<A[]>()).toEqual(['out']);
});
