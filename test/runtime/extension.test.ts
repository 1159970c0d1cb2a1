import { type Key, type Provider, type Reified, bind, createInjector, forAll, keyOf, provide } from 'typekey';
import { problems, thrown } from './outcomes';
import { type A, Clock, Needs, Plain, SqlRepo, type User } from './shop';
import {
  type Extension,
  Node,
  type Site,
  type Statement,
  argumentsOf,
  defineRule,
  given,
  invalidRule,
  plan,
} from 'typekey/extension';

interface Lazy<T> {
  readonly value: T;
}
const LAZY = keyOf<Lazy<unknown>>().id.replace(/<.*/, '');

/** `lazy<T>()` serves a `Lazy<T>`, which builds its `T` when it is first read. */
const lazies: Extension<Statement & { key: Key }> = {
  name: 'lazy',
  open({ key, site }, layer) {
    if (argumentsOf(key, LAZY)) layer.report(invalidRule(site, `${key} is lazy already`), key);
    else layer.require({ key, role: 'lazy', site });
  },
  serve(key, layer) {
    const [inner] = argumentsOf(key, LAZY) ?? [];
    const [rule] = inner ? layer.about(lazies, inner) : [];
    if (!rule) return undefined;
    const create = ([provider]: Provider<unknown>[]) => {
      let value: unknown;
      return {
        get value() {
          return (value ??= provider.get());
        },
      };
    };
    return new Node(key, layer, plan([{ key: inner, mode: 'provider' }], create), { origin: 'explicit', site: rule.site });
  },
  explain: (key) => (argumentsOf(key, LAZY) ? [`Add lazy<${key.args[0]}>().`] : []),
};
const lazy = <T>(key?: Reified<T>, site?: Site) => defineRule({ extension: lazies, key: given(key, 'lazy'), site });

test("a user's extension serves keys, in a template too", () => {
  let built = 0;
  const injector = createInjector([
    provide((): A => `${++built}`),
    lazy<A>(),
    forAll(<T>() => [lazy<SqlRepo<T>>(), bind(SqlRepo<T>)]),
  ]);
  const held = injector.get<Needs<Lazy<A>>>().value;
  expect([built, held.value, held.value]).toEqual([0, '1', '1']);
  expect(injector.child([]).get<Lazy<SqlRepo<User>>>().value.of).toBe(keyOf<User>());
});

test('it takes part in the checks and the messages', () => {
  expect(problems(() => createInjector([lazy<User>(), lazy<Lazy<Plain>>()]))).toEqual([
    'invalid-rule: Lazy<Plain>',
    'missing-binding: User',
  ]);
  expect(thrown(() => createInjector(lazy<Plain>()).get<Lazy<Clock>>()).message).toContain('\n  Add lazy<Clock>().\n');
});
