import { type Key, type Named, type Qualified, type Reified, keyOf, keyOfClass, matches } from 'typekey';
import { problems } from '../outcomes';
import { Clock, type Dsn, Needs, type Order, type Pair, type Remote, type Repo, Smtp, type User } from '../shop';

type Json = string | Json[] | { value: Json };
type Tree = { left: Tree }[];
const listOf = <T>(item?: Reified<T>) => keyOf<T[]>();
const maybe = <T>(item?: Reified<T>) => keyOf<T | undefined>();
const partial = <T>(item?: Reified<T>) => keyOf<Partial<T>>();
const remote = <T extends {}>(item?: Reified<T>) => keyOf<Qualified<T, Remote>>();
const pairOf = <X, Y>(x?: Reified<X>, y?: Reified<Y>) => keyOf<Pair<X, Y>>();

test('keys built apart from equal parts are one object', () => {
  expect(listOf<User>()).toBe(keyOf<Array<User>>());
  expect(pairOf<User, Order>()).toBe(keyOf<Pair<User, Order>>());
  expect(pairOf<User, Order>()).not.toBe(keyOf<Pair<Order, User>>());
  expect(remote<User>()).toBe(keyOf<Qualified<User, Remote>>());
  expect(keyOf<string>().named('dsn')).toBe(keyOf<Dsn>());
  expect(keyOf<string>().named('a "*" é\n')).toBe(keyOf<Named<string, 'a "*" é\n'>>());
  expect(listOf<Json>()).toBe(keyOf<Json[]>());
});

test('a key shows its parts', () => {
  const key = keyOf<Named<Repo<User>, 'main'>>();
  expect([key.name, key.args, key.qualifier, key.literal]).toEqual(['Repo', [keyOf<User>()], keyOf<'main'>(), undefined]);
  expect(keyOf<Repo<User>>().qualifier).toBeUndefined();
  expect([keyOf<60>(), keyOf<'a'>(), keyOf<true>(), keyOf<5n>(), keyOf<Partial<User>>()].map((each) => each.literal)).toEqual([
    60,
    'a',
    true,
    5n,
    undefined,
  ]);
  expect(Object.isFrozen(key.args)).toBe(true);
});

test.each([
  [keyOf<Pair<User, Order>>(), 'Pair<User, Order>'],
  [keyOf<Dsn>(), 'Named<string, "dsn">'],
  [keyOf<Qualified<User, Remote>>(), 'Qualified<User, Remote>'],
  [keyOf<undefined | null | User>(), 'User | null | undefined'],
  [keyOf<(User | Order)[]>(), '(Order | User)[]'],
  [keyOf<User & Order>(), 'Order & User'],
  [keyOf<(readonly User[])[]>(), '(readonly User[])[]'],
  [keyOf<[User, number]>(), '[User, number]'],
])('%s prints as a person writes it', (key, text) => {
  expect(String(key)).toBe(text);
  expect(JSON.stringify(key)).toBe(JSON.stringify(text));
});

test('a recursive key prints to an end', () => {
  expect(String(keyOf<Tree>())).toMatch(/^\{ ?left: … ?\}\[\]$/);
});

test('substitution reduces a union as the compiler does', () => {
  expect(maybe<User | null>()).toBe(keyOf<User | null | undefined>());
  expect(maybe<User | undefined>()).toBe(keyOf<User | undefined>());
  expect(maybe<undefined>()).toBe(keyOf<undefined>());
});

test('a key that substitution cannot compute is refused', () => {
  expect(partial<User>()).toBe(keyOf<Partial<User>>());
  expect(partial<User & Order>()).toBe(keyOf<Partial<User & Order>>());
  expect(partial<{ a: 1 }>()).toBe(keyOf<Partial<{ a: 1 }>>());
  for (const action of [
    () => partial<string>(),
    () => partial<User[]>(),
    () => partial<readonly User[]>(),
    () => partial<[User]>(),
    () => partial<User | Order>(),
  ])
    expect(problems(action)).toEqual(['free-type-parameter']);
});

test('type arguments nest 64 deep, and a key has at most 10,000 different parts and 100,000 in all', () => {
  let deep: Key = keyOf<User>();
  for (let depth = 0; depth < 64; depth++) deep = listOf(deep);
  expect(deep.id.length).toBeLessThanOrEqual(256);
  expect(problems(() => listOf(deep))).toEqual(['too-deep']);
  let wide: Key = keyOf<User>();
  for (let depth = 0; depth < 15; depth++) wide = pairOf(wide, wide);
  expect(problems(() => pairOf(wide, wide))).toEqual(['too-deep']);
  const varied = (depth: number, name: string): Key =>
    depth ? pairOf(varied(depth - 1, `${name}a`), varied(depth - 1, `${name}b`)) : keyOf<string>().named(name);
  expect(problems(() => pairOf(varied(11, 'a'), varied(11, 'b')))).toEqual(['too-deep']);
});

test('long names that differ only at the end are different keys', () => {
  const named = (end: string) => keyOf<string>().named('x'.repeat(300) + end);
  expect(named('1')).not.toBe(named('2'));
  expect(named('1')).toBe(named('1'));
});

test('any stands for every type in a pattern', () => {
  const key = keyOf<Pair<User, Order[]>>();
  expect([matches<Pair<any, any>>(key), matches<Pair<User, any[]>>(key), matches<Pair<User, Order[]>>(key)]).toEqual([
    true,
    true,
    true,
  ]);
  expect([matches<Pair<Order, any>>(key), matches<Repo<any>>(key), matches<Pair<unknown, any>>(key)]).toEqual([
    false,
    false,
    false,
  ]);
  expect(matches<Repo<any>>(keyOf<Named<Repo<User>, 'a'>>())).toBe(false);
  expect(matches<Named<Repo<any>, any>>(keyOf<Named<Repo<User>, 'a'>>())).toBe(true);
  expect(matches<Repo<any> | null>(keyOf<Repo<User> | null>())).toBe(true);
  expect(matches<Repo<any> | null>(keyOf<Repo<User> | Order | null>())).toBe(false);
  expect(matches<Repo<any> | Order | null>(keyOf<Repo<User> | null>())).toBe(false);
  expect([matches<Json>(keyOf<Json>()), matches<Json>(keyOf<Tree>())]).toEqual([true, false]);
});

test('keyOfClass takes only a marked class with no type parameters', () => {
  expect(keyOfClass(Clock)).toBe(keyOf<Clock>());
  for (const value of [Smtp, Needs, undefined]) expect(problems(() => keyOfClass(value as never))).toEqual(['invalid-rule']);
});
