import {
  type Injector,
  RequestScope,
  bind,
  createInjector,
  expose,
  forAll,
  override,
  privateModule,
  provide,
  supply,
} from 'typekey';
import { problems } from '../outcomes';
import { type A, type B, type C, MemoryRepo, Needs, type Repo, SqlRepo, type User } from '../shop';

const a = (text: string) => bind<A>().toValue(text);

test('override replaces by key, keeps the rest, and adds what matches nothing', () => {
  const injector = createInjector(
    override([provide((user: User): A => 'old'), provide((a: A): B => `b ${a}`)], [a('new'), bind<C>().toValue('c')]),
  );
  expect([injector.get<B>(), injector.get<C>()]).toEqual(['b new', 'c']);
});

test('overrides nest, and the outermost wins', () => {
  expect(createInjector(override(override(a('1'), a('2')), a('3'))).get<A>()).toBe('3');
  expect(createInjector(override([a('1').asDefault(), a('2')], a('3'))).get<A>()).toBe('3');
});

test('override cures no conflict, in the base or in the replacements', () => {
  for (const module of [override([a('1'), a('2')], a('3')), override(a('1'), [a('2'), a('3')])])
    expect(problems(() => createInjector(module))).toEqual(['duplicate-binding: Named<string, "a">']);
});

test('override replaces an exposed key, and never a hidden one', () => {
  const module = privateModule([a('hidden'), provide((a: A): B => `b ${a}`), bind<C>().toValue('old'), expose<B>(), expose<C>()]);
  const injector = createInjector(override(module, [a('outer'), bind<C>().toValue('new')]));
  expect([injector.get<A>(), injector.get<B>(), injector.get<C>()]).toEqual(['outer', 'b hidden', 'new']);
});

test('a template replaces only the template of the same keys', () => {
  const base = forAll(<T>() => [bind<Repo<T>>().to(SqlRepo<T>), bind<Repo<T[]>>().to(SqlRepo<T[]>)]);
  const injector = createInjector(
    override(
      base,
      forAll(<U>() => bind<Repo<U>>().to(MemoryRepo<U>)),
    ),
  );
  expect([injector.get<Repo<User>>().constructor, injector.get<Repo<User[]>>().constructor]).toEqual([MemoryRepo, SqlRepo]);
});

test('a binding for one consumer is replaced only by another', () => {
  const base = [a('general'), a('special').for<Needs<A>>()];
  const both = (injector: Injector) => [injector.get<A>(), injector.get<Needs<A>>().value];
  expect(both(createInjector(override(base, a('new'))))).toEqual(['new', 'special']);
  expect(both(createInjector(override(base, a('new').for<Needs<A>>())))).toEqual(['general', 'new']);
});

test('a supplied key can be replaced while the code still supplies it', () => {
  expect(
    createInjector(override(bind<A>().suppliedBy(RequestScope), a('fixed')))
      .openScope(RequestScope, supply<A>('real'))
      .get<A>(),
  ).toBe('fixed');
});
