import { type Provider, bind, createInjector, inject, injectable } from 'typekey';
import { problems } from '../outcomes';
import { type Mailer, Needs, Plain, Smtp, type User } from '../shop';

@injectable()
class Lenient {
  readonly field = inject<User | undefined>() ?? 'kept';
  readonly rest: User[];
  constructor(
    readonly nullable: User | null,
    readonly question?: User,
    readonly preset: User = { name: 'preset' },
    ...rest: User[]
  ) {
    this.rest = rest;
  }
}
const ann = { name: 'Ann' };

test('an optional dependency is absent until something binds it', () => {
  expect({ ...createInjector().get<Lenient>() }).toStrictEqual({
    field: 'kept',
    nullable: null,
    question: undefined,
    preset: { name: 'preset' },
    rest: [],
  });
  expect({ ...createInjector(bind<User>().toValue(ann)).get<Lenient>() }).toStrictEqual({
    field: ann,
    nullable: ann,
    question: ann,
    preset: ann,
    rest: [],
  });
});

test('a binding of the optional comes first, in the form that each asker takes', () => {
  for (const optional of [bind<User | null>().toValue(null), bind<User | undefined>().toValue(undefined)]) {
    const injector = createInjector([bind<User>().toValue(ann).asDefault(), optional]);
    expect([injector.get<User | null>(), injector.get<User | undefined>(), injector.get<User>()]).toStrictEqual([
      null,
      undefined,
      ann,
    ]);
  }
});

test('a binding of the optional never serves a required key', () => {
  const injector = createInjector(bind<User | null>().toValue(ann));
  expect([injector.has<User>(), injector.get<User | undefined>(), injector.get<User | null | undefined>()]).toEqual([
    false,
    ann,
    ann,
  ]);
});

test('an optional does not depend on what else was asked for', () => {
  const injector = createInjector(bind<Mailer>().to(Smtp));
  injector.get<Mailer>();
  expect(injector.get<Smtp | undefined>()).toBeUndefined();
  expect(injector.get<Plain | undefined>()).toBeInstanceOf(Plain);
});

test('a broken provider is an error, not an absence', () => {
  expect(problems(() => createInjector().get<Needs<User> | undefined>())).toEqual(['missing-binding: Needs<User> > User']);
});

test('a provider or a promise is absent when its key is', async () => {
  const injector = createInjector();
  expect([injector.get<Provider<User> | undefined>(), injector.get<Promise<User> | null>()]).toStrictEqual([undefined, null]);
  expect(injector.get<Provider<User | null> | undefined>()!.get()).toBeNull();
  expect(await injector.get<Promise<Plain> | undefined>()).toBeInstanceOf(Plain);
  expect([injector.has<Provider<User>>(), injector.has<Provider<Plain>>(), injector.has<User | undefined>()]).toEqual([
    false,
    true,
    false,
  ]);
});
