// Where extensions meet one another, and what each shows of itself.
import {
  type Invocation,
  type Key,
  type Module,
  type Provider,
  RequestScope,
  Singleton,
  assisted,
  bind,
  collect,
  createInjector,
  declareMap,
  declareSet,
  decorate,
  expose,
  forAll,
  inject,
  inspect,
  intercept,
  intoMap,
  intoSet,
  keyOf,
  onMissing,
  override,
  privateModule,
  provide,
  requires,
  supply,
  toDot,
  toMermaid,
} from 'typekey';
import { keyword } from 'typekey/extension';
import { problems, thrown } from '../outcomes';
import {
  type A,
  type B,
  type C,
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

test.each<[string, Module, string[]]>([
  ['a factory', assisted<() => Smtp>().to(Smtp), ['() => Smtp', 'Smtp']],
  ['collect', collect<Mailer>(), ['ReadonlyMap<Key<unknown>, Mailer>']],
  ['a decoration', [bind(Smtp), decorate<Smtp>().withFactory((inner: Smtp) => inner)], ['Smtp', 'Smtp']],
  ['sets', [declareSet<User>(), declareSet<Order>()], ['Set<User>', 'Set<Order>']],
  [
    'maps',
    [declareMap<1, User>(), declareMap<2, User>()],
    ['Map<1, User>', 'Map<1, Set<User>>', 'Map<2, User>', 'Map<2, Set<User>>'],
  ],
])('creation checks %s, and inspect shows where it was written', (_, rules, keys) => {
  expect(inspect(rules).bindings.map(({ key, origin, source }) => [String(key), origin, source?.replace(/\d+$/, '')])).toEqual(
    keys.map((key) => [key, 'explicit', 'runtime/extensions/together.test.ts:']),
  );
});

class Timer {
  constructor(user: User) {}
  invoke({ proceed }: Invocation) {
    return proceed();
  }
}

test.each<[string, Module]>([
  ['its product', assisted<() => Needs<User>>().to(Needs<User>)],
  ['element', intoSet<object>().to(Needs<User>)],
  ['collected', [collect<Needs<any>>(), bind(Needs<User>)]],
  ['interceptor', intercept(() => false).with(Timer)],
  [
    'its provider',
    bind<A>().toProvider(
      class {
        constructor(user: User) {}
        get = () => '';
      },
    ),
  ],
])('a chain of requesters names a step as %s', (role, rules) => {
  expect(thrown(() => createInjector(rules)).message).toMatch(new RegExp(` {2}${role}(, \\S+)?\\n`));
});

test('an assisted argument goes by name to the first parameter, though it is optional, and never to a field', () => {
  class Note {
    readonly field = inject<A>();
    constructor(
      readonly first: A | undefined,
      readonly second: A | undefined,
    ) {}
  }
  class Card {
    readonly field = inject<A>();
    constructor(readonly text: A) {}
  }
  const injector = createInjector([
    bind<A>().toValue('bound'),
    assisted<(first: A | undefined) => Note>().to(Note),
    assisted<(other: A) => Card>().to(Card),
  ]);
  expect(injector.get<(first: A | undefined) => Note>()('given')).toEqual({ field: 'bound', first: 'given', second: 'bound' });
  expect(injector.get<(other: A) => Card>()('given')).toEqual({ field: 'bound', text: 'given' });
});

test('a factory that is called while its product is being built leaves that its own arguments', () => {
  type Make = (label: A) => Tree;
  class Tree {
    constructor(
      readonly branch: B,
      readonly label: A,
    ) {}
  }
  let depth = 0;
  const branch = provide((make: Provider<Make>): B => (depth++ ? '' : make.get()('inner').label));
  expect(createInjector([assisted<Make>().to(Tree), branch]).get<Make>()('outer')).toEqual({ branch: 'inner', label: 'outer' });
});

test('a factory of something that is no class is an invalid rule', () => {
  const lost = undefined as unknown as new () => Smtp;
  expect(problems(() => createInjector(assisted<() => Smtp>().to(lost)))).toEqual(['invalid-rule: () => Smtp']);
});

test("a wrapper's other parameters are injected, and one of them does not stand for the wrapped object", () => {
  const rules = [bind<A>().toValue('a'), bind<B>().toValue('b')];
  expect(createInjector([rules, decorate<A>().withFactory((b: B, a: A) => b + a)]).get<A>()).toBe('ba');
  expect(problems(() => createInjector([rules, decorate<A>().withFactory((b: B) => b)]))).toEqual([
    'invalid-rule: Named<string, "a">',
  ]);
});

test("a child's decoration moves only the classes that need its key", () => {
  const parent = createInjector([bind<A>().toValue('a'), bind<B>().toValue('b')]);
  const child = parent.child(decorate<A>().withFactory((a: A) => a));
  expect([child.get<Keeps<A>>() === parent.get<Keeps<A>>(), child.get<Keeps<B>>() === parent.get<Keeps<B>>()]).toEqual([
    false,
    true,
  ]);
});

test('a class stays in the root when a child has a handler that it does not need', () => {
  const parent = createInjector();
  const child = parent.child(onMissing((key) => bind(key).toValue('made up')));
  expect(child.get<Keeps<Clock>>()).toBe(parent.get<Keeps<Clock>>());
  expect(child.get<Keeps<Key<User>>>()).toBe(parent.get<Keeps<Key<User>>>());
});

test('a class moves to a child for one that was moved there before', () => {
  const child = createInjector().child(bind<A>().toValue('a'));
  expect(child.get<Needs<A>>().value).toBe('a');
  expect(child.get<Keeps<Needs<A>>>().value.value).toBe('a');
});

test('an element that a parent and its child both have keeps its place and its object', () => {
  const shared = intoSet<object>().toConstructor(Smtp).in(Singleton);
  const parent = createInjector(shared);
  expect(parent.child(shared).get<object[]>()[0]).toBe(parent.get<object[]>()[0]);
});

test('an intercepted method can be replaced by a test; an interceptor, and a class with no such method, are left alone', () => {
  class Second extends Timer {}
  const rules = [
    bind<User>().toValue({ name: '' }),
    bind(Smtp),
    bind(MemoryRepo<User>),
    intercept(({ name }) => name === 'send').with(Timer),
  ];
  const injector = createInjector(rules);
  expect(Object.getOwnPropertyDescriptor(Object.getPrototypeOf(injector.get<Smtp>()), 'send')).toMatchObject({
    writable: true,
    configurable: true,
  });
  expect(Object.getPrototypeOf(injector.get<MemoryRepo<User>>())).toBe(MemoryRepo.prototype);
  const twice = createInjector([rules, bind(Timer), intercept(() => true).with(Second)]);
  expect(Object.getPrototypeOf(twice.get<Timer>())).toBe(Timer.prototype);
});

test('an override of a map neither replaces its declaration nor is replaced by one', () => {
  const entry = intoMap<string | undefined, number>('a').toValue(1);
  const permit = declareMap<string | undefined, number>({ permitDuplicates: true });
  const base = [permit, entry, intoMap<string | undefined, number>('a').toValue(2)];
  const injector = createInjector(override(base, declareMap<string | undefined, number>()));
  expect(injector.get<Map<string | undefined, Set<number>>>().get('a')).toEqual(new Set([1, 2]));
});

test('an override takes the place of every entry of its name', () => {
  const entries = [1, 2].map((value) => intoMap<string, number>('a').toValue(value));
  expect([...createInjector(override(entries, intoMap<string, number>('a').toValue(3))).get<Map<string, number>>()]).toEqual([
    ['a', 3],
  ]);
});

test('a template that overrides a supplied one still lets the value be supplied', () => {
  const base = forAll(<T>() => bind<Repo<T>>().suppliedBy(RequestScope));
  const injector = createInjector(
    override(
      base,
      forAll(<T>() =>
        bind<Repo<T>>()
          .to(SqlRepo<T>)
          .in(RequestScope),
      ),
    ),
  );
  const request = injector.child([]).openScope(RequestScope, supply<Repo<User>>(new MemoryRepo(keyOf<User>())));
  expect(request.get<Repo<User>>()).toBeInstanceOf(SqlRepo);
});

test('an override passes over rules that have no key, and those of another kind', () => {
  const handler = (text: string) => onMissing((key) => bind(key).toValue(text));
  const base = [handler('base'), requires<A>(), bind<A>().toValue('old')];
  const injector = createInjector(
    override(base, [handler('added'), bind<A>().toValue('new'), forAll(<T>() => bind(SqlRepo<T>))]),
  );
  expect([injector.get<A>(), injector.get<B>()]).toEqual(['new', 'base']);
  expect(createInjector(override(intoSet<A>().toValue('kept'), bind<A>().toValue('a'))).get<A[]>()).toEqual(['kept']);
});

test('a seal lets in only the keys that are required, and only by requires', () => {
  const outer = [bind<A>().toValue('a'), bind<B>().toValue('b')];
  const inner = [requires<A>(), declareSet<B>(), provide((a: A, b: B): C => a + b), expose<C>()];
  expect(problems(() => createInjector([outer, privateModule(inner, { sealed: true })]))).toEqual([
    'missing-binding: Named<string, "c"> > Named<string, "b">',
  ]);
});

test('diagrams draw a promise as a dashed arrow, and keep a line break out of a label', () => {
  const graph = inspect([provide((later: Promise<Clock>): A => ''), bind(keyword('two\nlines')).toValue(1)]);
  expect(toMermaid(graph)).toMatch(/n\d -\.-> n\d/);
  expect(toDot(graph)).toContain('label="two lines"');
});
