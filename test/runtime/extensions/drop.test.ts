import {
  type Module,
  type Provider,
  bind,
  createInjector,
  drop,
  expose,
  forAll,
  intoMap,
  intoSet,
  override,
  overrideHidden,
  privateModule,
} from 'typekey';
import { problems } from '../outcomes';
import { type A, type B, Fake, type Mailer, MemoryRepo, Needs, type Order, type Repo, Smtp, SqlRepo, type User } from '../shop';

const a = (text: string) => bind<A>().toValue(text);
const word = (text: string) => intoSet<A>().toValue(text);
const without = (base: Module, replacements: Module) => createInjector(override(base, replacements));

describe('drop', () => {
  test('takes out the very rules, and no others that are like them', () => {
    const module = [a('real'), [word('one')]];
    const injector = without([module, word('one'), bind<B>().toValue('b')], drop(module));
    expect([injector.has<A>(), injector.get<A[]>(), injector.get<B>()]).toEqual([false, ['one'], 'b']);
  });

  test('takes out a private module, with what it exposes', () => {
    const module = privateModule([a('real'), bind(Needs<User>), expose<A>()]);
    expect(without(module, [drop(module), a('fake')]).get<A>()).toBe('fake');
  });

  test('takes out a binding by its type, a default too', () => {
    expect(without([a('real'), a('default').asDefault()], drop<A>()).has<A>()).toBe(false);
  });

  test('empties a collection in every form, whether the new elements come before it or after', () => {
    const base = [word('real'), intoMap<string, A>('real').toValue('')];
    expect(without(base, drop<Set<A>>()).get<A[]>()).toEqual([]);
    expect(without(base, [word('one'), drop<Provider<A>[]>(), word('two')]).get<A[]>()).toEqual(['one', 'two']);
    expect(without(base, drop<Map<string, A>>()).get<ReadonlyMap<string, A>>().size).toBe(0);
  });

  test('leaves a template to add to the other collections', () => {
    const injector = without(
      forAll(<T>() => intoSet<Repo<T>>().to(SqlRepo<T>)),
      drop<Repo<User>[]>(),
    );
    expect([injector.get<Repo<User>[]>().length, injector.get<Repo<Order>[]>().length]).toEqual([0, 1]);
  });

  test.each<[string, () => Module]>([
    ['rules that were made anew', () => override(a('real'), drop(a('real')))],
    ['a key that is not bound', () => override(a('real'), drop<B>())],
    ['a hidden key', () => override(privateModule(a('hidden')), drop<A>())],
    [
      'a key that only a template serves',
      () =>
        override(
          forAll(<T>() => bind<Repo<T>>().to(SqlRepo<T>)),
          drop<Repo<User>>(),
        ),
    ],
    ['anything, outside an override', () => [a('real'), drop<A>()]],
  ])('refuses to drop %s', (_, module) => {
    expect(problems(() => createInjector(module()))).toEqual(['invalid-rule']);
  });
});

describe('overrideHidden', () => {
  const inner = privateModule([bind<Mailer>().to(Smtp), bind(Needs<Mailer>), expose<Needs<Mailer>>()]);
  const fake = bind<Mailer>().to(Fake);

  test('replaces a hidden binding at any depth, and it stays hidden', () => {
    const base = privateModule([inner, expose<Needs<Mailer>>()]);
    const injector = createInjector(overrideHidden(base, fake));
    expect([injector.get<Needs<Mailer>>().value.send(), injector.has<Mailer>()]).toEqual(['fake', false]);
    expect(createInjector(base).get<Needs<Mailer>>().value.send()).toBe('smtp');
  });

  test("replaces an exposed key for the module's own classes too", () => {
    const base = privateModule([bind<Mailer>().to(Smtp), bind(Needs<Mailer>), expose<Needs<Mailer>>(), expose<Mailer>()]);
    const injector = createInjector(overrideHidden(base, fake));
    expect([injector.get<Needs<Mailer>>().value.send(), injector.get<Mailer>().send()]).toEqual(['fake', 'fake']);
  });

  test('replaces a hidden template, and adds what matches nothing', () => {
    const base = privateModule(forAll(<T>() => [bind<Repo<T>>().to(SqlRepo<T>), expose<Repo<T>>()]));
    const injector = createInjector(overrideHidden(base, [forAll(<T>() => bind<Repo<T>>().to(MemoryRepo<T>)), a('new')]));
    expect([injector.get<Repo<User>>().constructor, injector.get<A>()]).toEqual([MemoryRepo, 'new']);
  });

  test('drops a hidden binding, so that the one outside serves', () => {
    expect(
      createInjector([fake, overrideHidden(inner, drop<Mailer>())])
        .get<Needs<Mailer>>()
        .value.send(),
    ).toBe('fake');
  });
});
