import { type Injector, type Key, type Reified, bind, collect, createInjector, expose, forAll, privateModule } from 'typekey';
import { Keeps, type Order, type Pair, Plain, type User } from '../shop';

const pair = <X, Y>(label: string, x?: Reified<X>, y?: Reified<Y>) => bind<Pair<X, Y>>().toValue({ label });
const rule = collect<Pair<User, any>>();
const found = (injector: Injector) =>
  [...injector.get<Keeps<ReadonlyMap<Key, Pair<User, any>>>>().value].map(([key, { label }]) => `${key.args[1]} ${label}`);

test('collect serves each general binding that fits, exposed ones too', () => {
  const injector = createInjector([
    [rule, pair<User, Order>('a'), pair<Order, Order>('other'), pair<User, 1>('for one').for<Plain>()],
    privateModule([pair<User, User>('b'), pair<User, 2>('hidden'), expose<Pair<User, User>>()]),
    forAll(<T>() => bind<Pair<User, T[]>>().toValue({ label: 'template' })),
  ]);
  expect(found(injector)).toEqual(['Order a', 'User b']);
  expect(found(createInjector(rule))).toEqual([]);
});

test('a child adds to what is collected, and shadows it', () => {
  const parent = createInjector([rule, pair<User, Order>('a')]);
  expect(found(parent.child([pair<User, User>('b'), pair<User, Order>('c')]))).toEqual(['Order c', 'User b']);
  expect(found(parent)).toEqual(['Order a']);
  expect(parent.child([]).get<Keeps<ReadonlyMap<Key, Pair<User, any>>>>()).toBe(
    parent.get<Keeps<ReadonlyMap<Key, Pair<User, any>>>>(),
  );
});

test('collect works in a template, and stops at a seal', () => {
  expect(
    found(createInjector([forAll(<T>() => collect<Pair<T, any>>()), pair<User, Order>('a'), pair<Order, User>('b')])),
  ).toEqual(['Order a']);
  const sealed = privateModule([rule, pair<User, User>('in'), expose<ReadonlyMap<Key, Pair<User, any>>>()], { sealed: true });
  expect(found(createInjector([pair<User, Order>('out'), sealed]))).toEqual(['User in']);
});
