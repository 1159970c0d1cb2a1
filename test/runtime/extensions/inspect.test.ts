import {
  type Injector,
  type Module,
  type Named,
  type Provider,
  RequestScope,
  Singleton,
  Transient,
  bind,
  createInjector,
  forAll,
  inspect,
  keyOf,
  onMissing,
  provide,
  toDot,
  toMermaid,
} from 'typekey';
import { outline, raise } from '../outcomes';
import { type A, Clock, Keeps, Needs, Plain, Smtp, SqlRepo, type User } from '../shop';

const keys = (subject: Module | Injector) => inspect(subject).bindings.map(({ key }) => `${key}`);

test('an injector lists what it has met, and has builds nothing', () => {
  const injector = createInjector(provide((): User => raise('built')));
  const before = keys(injector);
  expect([injector.has<User>(), injector.has<Plain>(), keys(injector)]).toEqual([true, true, before]);
  injector.get<Clock>();
  expect([before, keys(injector.child(bind(Smtp)))]).toEqual([['User'], ['User', 'Clock', 'Smtp']]);
});

test('a binding shows its key, scope, dependencies, origin and source', () => {
  const source = expect.stringMatching(/^runtime\/extensions\/inspect\.test\.ts:\d+$/);
  expect(
    inspect([provide((user: User, clock: Provider<Clock>): A => '').in(RequestScope), onMissing((key) => bind(key).toValue(1))])
      .bindings,
  ).toEqual([
    { key: keyOf<User>(), scope: Transient, dependencies: [], origin: 'on-missing', source },
    { key: keyOf<A>(), scope: RequestScope, dependencies: [keyOf<User>(), keyOf<Provider<Clock>>()], origin: 'explicit', source },
    { key: keyOf<Clock>(), scope: Singleton, dependencies: [], origin: 'just-in-time', source: undefined },
  ]);
});

test('inspect checks a module, builds nothing and throws nothing', () => {
  const module = [provide((): A => raise('built')).eager(), bind(Needs<User>), forAll(<T>() => bind(SqlRepo<T>)), 1 as never];
  expect(outline(inspect(module))).toEqual(['invalid-rule', 'missing-binding: Needs<User> > User']);
  expect(keys(module)).toEqual(['Named<string, "a">', 'Needs<User>']);
});

const graph = inspect([bind(Keeps<Provider<User>>), bind<Named<object, '"&\\'>>().to<Keeps<Provider<User>>>()]);

test('a graph is drawn in Mermaid, with its text escaped', () => {
  expect(toMermaid(graph).split('\n')).toEqual([
    'flowchart LR',
    '  n0["Keeps#60;Provider#60;User#62;#62;<br>Singleton"]',
    '  n1["User"]',
    '  n2["Named#60;object, #34;#92;#34;#38;#92;#92;#34;#62;"]',
    '  n0 -.-> n1',
    '  n2 --> n0',
    '  style n1 stroke:#d00,stroke-width:2px',
    '',
  ]);
});

test('a graph is drawn in DOT, with its text escaped', () => {
  expect(toDot(graph).split('\n')).toEqual([
    'digraph {',
    '  rankdir=LR; node [shape=box];',
    '  n0 [label="Keeps<Provider<User>>\\nSingleton"];',
    '  n1 [label="User", color=red];',
    String.raw`  n2 [label="Named<object, \"\\\"&amp;\\\\\">"];`,
    '  n0 -> n1 [style=dashed];',
    '  n2 -> n0;',
    '}',
    '',
  ]);
});
