import {
  type Injector,
  type Key,
  type Module,
  type Named,
  type Reified,
  Singleton,
  bind,
  createInjector,
  expose,
  forAll,
  keyOf,
  privateModule,
  provide,
  requires,
} from 'typekey';
import { problems } from '../outcomes';
import {
  type A,
  type B,
  type Dsn,
  Fake,
  Keeps,
  type Mailer,
  Needs,
  type Order,
  type Pair,
  Plain,
  type Repo,
  Smtp,
  SqlRepo,
  type User,
} from '../shop';

const smtp = bind<Mailer>().to(Smtp);
const holder = [bind(Needs<Mailer>), expose<Needs<Mailer>>()];

test('only exposed keys are visible, and they keep their scope', () => {
  const injector = createInjector(privateModule([smtp.in(Singleton), holder, bind(Fake), expose<Mailer>(), expose<Mailer>()]));
  expect(injector.get<Needs<Mailer>>().value).toBe(injector.get<Mailer>());
  expect(injector.has<Fake>()).toBe(false);
});

test('siblings wire one class two ways, and both see what is public', () => {
  const leg = <N extends string>(mailer: Module, name?: Reified<N>) =>
    privateModule([
      mailer,
      provide((keeps: Keeps<Mailer>, dsn: Dsn): Named<string, N> => `${keeps.value.send()} ${dsn}`),
      expose<Named<string, N>>(),
    ]);
  const injector = createInjector([leg<'a'>(smtp), leg<'b'>(bind<Mailer>().to(Fake)), bind<Dsn>().toValue('db')]);
  expect([injector.get<A>(), injector.get<B>()]).toEqual(['smtp db', 'fake db']);
});

test('a module must bind what it exposes', () => {
  expect(problems(() => createInjector(privateModule(expose<Plain>())))).toEqual(['missing-binding: Plain']);
});

test('exposure goes up one level', () => {
  const inner = privateModule([smtp, expose<Mailer>()]);
  expect(createInjector(privateModule(inner)).has<Mailer>()).toBe(false);
  expect(
    createInjector(privateModule([inner, expose<Mailer>()]))
      .get<Mailer>()
      .send(),
  ).toBe('smtp');
});

test('an exposed key conflicts with a binding beside the module, and a sibling may shadow it', () => {
  const module = privateModule([smtp, expose<Mailer>()]);
  expect(problems(() => createInjector([module, privateModule([bind<Mailer>().to(Fake), expose<Mailer>()])]))).toEqual([
    'duplicate-binding: Mailer',
  ]);
  expect(
    createInjector([module, privateModule([bind<Mailer>().to(Fake), holder])])
      .get<Needs<Mailer>>()
      .value.send(),
  ).toBe('fake');
});

test('creation checks what is hidden, and what is required', () => {
  expect(problems(() => createInjector([privateModule(bind(Needs<User>)), requires<Order>()]))).toEqual([
    'missing-binding: Needs<User> > User',
    'missing-binding: Order',
  ]);
});

test('a sealed module sees only what it requires, through unbound classes too', () => {
  const sealed = (...rules: Module[]) => createInjector([smtp, privateModule(rules, { sealed: true })]);
  expect(problems(() => sealed(holder))).toEqual(['missing-binding: Needs<Mailer> > Mailer']);
  expect(problems(() => sealed(bind(Needs<Keeps<Mailer>>)))).toEqual([
    'missing-binding: Needs<Keeps<Mailer>> > Keeps<Mailer> > Mailer',
  ]);
  expect(sealed(holder, requires<Mailer>()).get<Needs<Mailer>>().value.send()).toBe('smtp');
  const optional = [bind(Needs<Mailer | null>), expose<Needs<Mailer | null>>()];
  expect(sealed(optional).get<Needs<Mailer | null>>().value).toBeNull();
  expect(sealed(optional, requires<Mailer | undefined>()).get<Needs<Mailer | null>>().value).toBeInstanceOf(Smtp);
});

test('templates can be required and exposed', () => {
  const rules = forAll(<T>() => [requires<Repo<T>>(), bind(Needs<Repo<T>>), expose<Needs<Repo<T>>>()]);
  const injector = createInjector([forAll(<T>() => bind<Repo<T>>().to(SqlRepo<T>)), privateModule(rules, { sealed: true })]);
  expect(injector.get<Needs<Repo<User>>>().value.of).toBe(keyOf<User>());
});

test('a template makes a private module for each type, and builds nothing for its placeholder', async () => {
  const log: string[] = [];
  const injector = createInjector(
    forAll(<T>() =>
      privateModule([
        provide((of: Key<T>): Dsn => (log.push(of.name), `${of}.db`)).eager(),
        bind<Pair<T, T>>().toFactory((keeps: Keeps<Dsn>) => ({ label: keeps.value })),
        expose<Pair<T, T>>(),
      ]),
    ),
  );
  await injector.start();
  expect([injector.get<Pair<User, User>>().label, injector.get<Pair<Order, Order>>().label]).toEqual(['User.db', 'Order.db']);
  expect(log).toEqual(['User', 'Order']);
});

test("the faults of a module made for one type fail that type's requests each time, and no other", () => {
  const injector = createInjector(forAll(<T>() => privateModule([requires<Repo<T>>(), bind(SqlRepo<T>), expose<SqlRepo<T>>()])));
  expect(injector.has<SqlRepo<User>>()).toBe(true);
  expect(injector.get<Plain>()).toBeInstanceOf(Plain);
  for (let time = 0; time < 2; time++)
    expect(problems(() => injector.get<SqlRepo<User>>())).toEqual(['missing-binding: Repo<User>']);
});

test('an injector given inside a module sees its hidden keys', () => {
  const injector = createInjector(privateModule([smtp, bind(Needs<Injector>), expose<Needs<Injector>>()]));
  expect(injector.get<Needs<Injector>>().value.get<Mailer>().send()).toBe('smtp');
});
