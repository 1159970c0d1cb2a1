import { type Injector, RequestScope, Singleton, bind, createInjector, forAll, supply } from 'typekey';
import { Asks, Clock, type Dsn, Fake, Keeps, type Mailer, MemoryRepo, Needs, type Repo, Smtp, SqlRepo, type User } from '../shop';

const smtp = bind<Mailer>().to(Smtp);
const fake = bind<Mailer>().to(Fake);

test('a child sees and may shadow its parent, which never sees it', () => {
  const parent = createInjector([smtp, bind<Dsn>().toValue('app.db')]);
  const child = parent.child([fake, bind(Fake)]);
  expect([child.get<Dsn>(), child.get<Mailer>().send(), parent.get<Mailer>().send(), parent.has<Fake>()]).toEqual([
    'app.db',
    'fake',
    'smtp',
    false,
  ]);
});

test("a child's template beats its parent's exact binding", () => {
  const child = createInjector(bind<Repo<User>>().to(SqlRepo<User>)).child(forAll(<T>() => bind<Repo<T>>().to(MemoryRepo<T>)));
  expect(child.get<Repo<User>>()).toBeInstanceOf(MemoryRepo);
});

test("a binding's dependencies are looked up where it was declared", () => {
  expect(
    createInjector([smtp, bind(Needs<Mailer>)])
      .child(fake)
      .get<Needs<Mailer>>()
      .value.send(),
  ).toBe('smtp');
});

test('an unbound class lives in the innermost injector that binds something it needs', () => {
  const root = createInjector(smtp);
  const middle = root.child(fake);
  const [left, right] = [middle.child([]), middle.child([])];
  expect(left.get<Clock>()).toBe(root.get<Clock>());
  expect(left.get<Keeps<Needs<Mailer>>>()).toBe(right.get<Keeps<Needs<Mailer>>>());
  expect(left.get<Keeps<Needs<Mailer>>>().value.value.send()).toBe('fake');
  expect(root.get<Keeps<Needs<Mailer>>>().value.value.send()).toBe('smtp');
  expect(left.get<Asks<Needs<Mailer | undefined>>>().provider.get().value!.send()).toBe('fake');
});

test('the order of requests and children does not matter', () => {
  const parent = createInjector();
  const clock = new Clock();
  const early = parent.child(bind<Clock>().toValue(clock));
  expect(parent.get<Clock>()).not.toBe(clock);
  const late = parent.child(bind<Clock>().toValue(clock));
  expect([early, late].map((each) => each.get<Keeps<Clock>>().value === clock)).toEqual([true, true]);
});

test('a binding gets the injector that holds it, and an unbound class the one that was asked', () => {
  const parent = createInjector(bind(Needs<Injector>));
  const child = parent.child([]);
  expect(child.get<Needs<Injector>>().value).toBe(parent);
  expect(child.get<Keeps<Injector>>().value).toBe(child);
  expect(parent.get<Keeps<Injector>>().value).toBe(parent);
});

test("a child made within a scope keeps its own bindings' objects, and stops them before what they need", async () => {
  const log: string[] = [];
  const scope = createInjector([bind(Fake).in(RequestScope), bind<User>().suppliedBy(RequestScope)]).openScope(
    RequestScope,
    supply<User>({ name: 'Ann' }),
  );
  const child = scope.child([
    bind(Smtp)
      .in(Singleton)
      .onStop(() => log.push('smtp')),
    bind(Needs<Smtp>)
      .in(RequestScope)
      .onStop(() => log.push('needs')),
    bind<User>().suppliedBy(RequestScope),
  ]);
  expect(child.get<Needs<Smtp>>()).toBe(child.get<Needs<Smtp>>());
  expect(child.get<Fake>()).toBe(scope.get<Fake>());
  expect(child.get<User>().name).toBe('Ann');
  await child.dispose();
  expect(log).toEqual(['needs', 'smtp']);
});
