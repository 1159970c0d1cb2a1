// Keys that are put together at run time. Each is composed before it is written out, so that no table has made it.
import { type Key, type Named, type Qualified, type Reified, bind, createInjector, forAll, keyOf } from 'typekey';
import { canonicalKey, genericKey, keyword, requiredKey } from 'typekey/extension';
import { problems } from '../outcomes';
import { type Order, type Pair, type Remote, type Repo, Smtp, type User } from '../shop';

const maybe = <T>(of?: Reified<T>) => keyOf<T | undefined>();
const partial = <T>(of?: Reified<T>) => keyOf<Partial<T>>();
const remote = <T>(of?: Reified<T>) => keyOf<Qualified<T, Remote>>();
const boxed = <T>(of?: Reified<T>) => keyOf<{ value: T }>();
const first = <T>(of?: Reified<Pair<T, T>>) => of!.args[0];

test('a union with any, unknown or never is reduced', () => {
  const [any, unknown, never] = [first<any>(), first<unknown>(), first<never>()];
  expect([maybe(any), maybe(unknown), maybe(never)].map(({ id }) => id)).toEqual(['any', 'unknown', 'undefined']);
  expect(requiredKey(first<null | undefined>()).id).toBe('never');
});

test("a union's members are in the order of their ids", () => {
  const key = maybe(keyOf<void | 17 | null | bigint>());
  expect([key.id, key.name]).toEqual(['(17|bigint|null|undefined|void)', 'union']);
  expect(key.args.map(String)).toEqual(['17', 'bigint', 'null', 'undefined', 'void']);
  type Nested = Nested[] | 'z' | 3 | null | Map<1, Nested>;
  const ids = keyOf<Nested>().args.map(({ id }) => id);
  expect(ids).toEqual([...ids].sort());
});

test('only a union is optional, and all its forms are bound under one key', () => {
  expect(requiredKey(keyOf<Pair<User, undefined>>())).toBe(keyOf<Pair<User, undefined>>());
  expect(canonicalKey(keyOf<User | null>())).toBe(keyOf<User | undefined>());
});

test('the id of a shape holds its parts, and an id of over 256 characters is hashed', () => {
  expect(boxed<bigint>().id).toBe('({ value: bigint })');
  expect(keyword('x'.repeat(256)).id).toBe('x'.repeat(256));
  expect(keyword('x'.repeat(257)).id).toBe(`${'x'.repeat(64)}~1i8vxws0z4nbwe11ifr460iq23f1`);
});

test('a qualifier that is made at run time has its value', () => {
  expect(keyOf<User>().named('made at run time').qualifier!.literal).toBe('made at run time');
});

test('a generic key has its short name and its arguments', () => {
  const key = genericKey('lib/entry#Box', keyOf<Repo<User>>());
  expect([String(key), key.args]).toEqual(['Box<Repo<User>>', [keyOf<Repo<User>>()]]);
  expect(() => createInjector().get(key)).toThrow('or serve every Box with forAll');
});

test('a mapped type stays itself over a class, a function or a variable, and over nothing with an array in it', () => {
  expect(partial<Smtp>()).toBe(keyOf<Partial<Smtp>>());
  expect(partial<() => void>()).toBe(keyOf<Partial<() => void>>());
  expect(createInjector(forAll(<T>() => bind<Partial<T>>().toValue({}))).get<Partial<Order>>()).toEqual({});
  expect(problems(() => partial<User & Order[]>())).toEqual(['free-type-parameter']);
});

test.each([first<any>(), first<never>(), first<null>(), first<undefined>(), first<null | undefined>()])(
  '%s cannot be qualified',
  (key) => expect(problems(() => remote(key))).toEqual(['free-type-parameter']),
);

type Ring1 = [1, Ring2];
type Ring2 = [2, Ring3];
type Ring3 = [3, Ring4];
type Ring4 = [4, Ring5];
type Ring5 = [5, Ring1];

test.each<[Key, string]>([
  [keyOf<[]>(), '[]'],
  [keyOf<(() => User)[]>(), '(() => User)[]'],
  [keyOf<Named<User, 'a'>[]>(), 'Named<User, "a">[]'],
  [keyOf<Ring1>(), '[1, [2, [3, …]]]'],
])('%s prints as a person writes it', (key, text) => expect(String(key)).toBe(text));
