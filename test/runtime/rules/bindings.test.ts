import {
  type Class,
  type Injector,
  type Module,
  type Named,
  type Provider,
  Singleton,
  bind,
  createInjector,
  inspect,
  keyOf,
  provide,
} from 'typekey';
import { problems, raise } from '../outcomes';
import { Clock, type Dsn, Fake, type Mailer, MemoryRepo, Needs, type Order, Plain, Smtp, type User } from '../shop';

let providers = 0;
class MailerProvider implements Provider<Mailer> {
  readonly number = ++providers;
  constructor(readonly dsn: Dsn) {}
  get() {
    return { send: () => `${this.dsn} ${this.number}` };
  }
}
beforeEach(() => void (providers = 0));
const dsn = bind<Dsn>().toValue('app.db');

test('a provider method binds its return type, and may need a later binding', () => {
  const injector = createInjector([provide((name: Dsn): Named<User, 'owner'> => ({ name })).in(Singleton), dsn]);
  expect(injector.get<Named<User, 'owner'>>()).toEqual({ name: 'app.db' });
  expect(injector.get<Named<User, 'owner'>>()).toBe(injector.get<Named<User, 'owner'>>());
  expect(injector.has<User>()).toBe(false);
});

test('a link resolves through its target, which creation checks', () => {
  const fake = new Fake();
  expect(createInjector([bind<Mailer>().to(Smtp), bind<Smtp>().toValue(fake)]).get<Mailer>()).toBe(fake);
  expect(createInjector(bind<Mailer>().to(Smtp)).get<Mailer>()).toBeInstanceOf(Smtp);
  expect(problems(() => createInjector(bind<Mailer>().to<Smtp>()))).toEqual(['missing-binding: Mailer > Smtp']);
});

test('a loop of links is a cycle', () => {
  expect(problems(() => createInjector(bind<Mailer>().to<Mailer>()))).toEqual(['cycle: Mailer > Mailer']);
  expect(problems(() => createInjector([bind<Smtp>().to<Fake>(), bind<Fake>().to<Smtp>()]))).toEqual([
    'cycle: Smtp > Fake > Smtp',
  ]);
});

test('a class can be bound to itself, marked or not', () => {
  const injector = createInjector([bind(Smtp), bind<Fake>().to(Fake), bind(MemoryRepo<User>), bind<Mailer>(Smtp)]);
  expect([injector.get<Smtp>().send(), injector.get<Fake>().send(), injector.get<Mailer>().send()]).toEqual([
    'smtp',
    'fake',
    'smtp',
  ]);
  expect(injector.get<MemoryRepo<User>>().of).toBe(keyOf<User>());
});

test('a marked class can come as a value', () => {
  const classes: Class<object>[] = [Clock, Plain];
  const injector = createInjector(classes.map((each, index) => bind(keyOf<object>().named(`${index}`)).to(each)));
  expect(injector.get<Named<object, '0'>>()).toBe(injector.get<Clock>());
  expect(injector.get<Named<object, '1'>>()).toBeInstanceOf(Plain);
});

test('toConstructor passes over the binding and the scope of the class', () => {
  const injector = createInjector([
    bind<Mailer>().toConstructor(Smtp),
    bind<Smtp>().to(Fake),
    bind<Named<Clock, 'new'>>().toConstructor(Clock),
  ]);
  expect(injector.get<Mailer>().send()).toBe('smtp');
  expect(injector.get<Named<Clock, 'new'>>()).not.toBe(injector.get<Named<Clock, 'new'>>());
});

test('null and undefined are values', () => {
  const injector = createInjector([bind<User>().toValue(null as never), bind<Order>().toFactory(() => undefined as never)]);
  expect([injector.get<Needs<User>>().value, injector.get<Needs<Order>>().value]).toEqual([null, undefined]);
});

test('a qualifier has no fallback, and a string is not converted', () => {
  const injector = createInjector([bind<string>().toValue('1'), bind<Named<string, 'port'>>().toValue('80')]);
  expect([injector.has<Dsn>(), injector.has<Named<number, 'port'>>()]).toEqual([false, false]);
});

test('a provider class is built for each value, unless it is scoped', () => {
  const rules = [bind<Mailer>().toProvider(MailerProvider), dsn];
  const twice = (injector: Injector) => [injector.get<Mailer>(), injector.get<Mailer>()];
  expect(twice(createInjector(rules)).map((each) => each.send())).toEqual(['app.db 1', 'app.db 2']);
  const [first, second] = twice(createInjector([rules, bind(MailerProvider).in(Singleton)]));
  expect([first.send(), second.send(), first === second]).toEqual(['app.db 3', 'app.db 3', false]);
});

test('the result of a plain factory is never awaited', () => {
  const thenable = { send: () => '', then: () => raise('awaited') };
  expect(createInjector(bind<Mailer>().toFactory(() => thenable)).get<Mailer>()).toBe(thenable);
});

test('a module reached twice counts once, and false and undefined are empty', () => {
  const module: Module[] = [dsn, false, undefined];
  module.push(module);
  expect(createInjector([module, [module, dsn]]).get<Dsn>()).toBe('app.db');
});

test('two bindings of a key conflict, even equal ones', () => {
  expect(problems(() => createInjector([bind<Mailer>().to(Smtp), bind<Mailer>().to(Smtp)]))).toEqual([
    'duplicate-binding: Mailer',
  ]);
});

test('each method of a binding leaves the original as it was', () => {
  const original = bind(Smtp);
  const injectors = [createInjector(original.in(Singleton)), createInjector(original)];
  expect(injectors.map((each) => each.get<Smtp>() === each.get<Smtp>())).toEqual([true, false]);
});

test('a default serves the key and its optional, until any module binds it', () => {
  const library = bind<Mailer>().to(Smtp).asDefault();
  const app = bind<Mailer>().to(Fake);
  const sent = (injector: Injector) => [injector.get<Mailer>().send(), injector.get<Mailer | undefined>()?.send()];
  expect(sent(createInjector(library))).toEqual(['smtp', 'smtp']);
  expect(sent(createInjector([library, app]))).toEqual(['fake', 'fake']);
  expect(sent(createInjector([app, library]))).toEqual(['fake', 'fake']);
  expect(sent(createInjector(app).child(library))).toEqual(['smtp', 'smtp']);
});

test('a default that has yielded is not checked', () => {
  expect(
    createInjector([bind<Mailer>().to<Smtp>().asDefault(), bind<Mailer>().to(Fake)])
      .get<Mailer>()
      .send(),
  ).toBe('fake');
});

test('two defaults conflict', () => {
  expect(problems(() => createInjector([bind<Mailer>().to(Smtp).asDefault(), bind<Mailer>().to(Fake).asDefault()]))).toEqual([
    'duplicate-binding: Mailer',
  ]);
});

test('a module is a list that can be filtered', () => {
  const module = [dsn, bind<Mailer>().to(Smtp)];
  const injector = createInjector(module.filter((rule) => inspect(rule).bindings.every(({ key }) => key !== keyOf<Dsn>())));
  expect([injector.has<Dsn>(), injector.has<Mailer>()]).toEqual([false, true]);
});
