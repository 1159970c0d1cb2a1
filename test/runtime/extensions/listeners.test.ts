import { bind, createInjector, forAll, onBinding, onProvision, provide } from 'typekey';
import { outline, problems, raise, thrown } from '../outcomes';
import { Asks, Clock, Fake, type Mailer, Needs, Plain, Smtp, SqlRepo, type User } from '../shop';

let log: string[] = [];
beforeEach(() => void (log = []));
const around = (name: string) =>
  onProvision(({ key }, provision) => {
    log.push(`${name} ${key}`);
    log.push(`${name} got ${(provision() as object).constructor.name}`);
  });
const hear = onProvision(({ key }) => void log.push(`${key}`));

test('listeners wrap construction, the first outermost; it happens anyway, and only once', () => {
  createInjector([around('1'), around('2')]).get<Plain>();
  expect(log).toEqual(['1 Plain', '2 Plain', '2 got Plain', '1 got Plain']);
  expect(createInjector(hear).get<Plain>()).toBeInstanceOf(Plain);
  expect(
    problems(() => createInjector(onProvision((binding, provision) => void [provision(), provision()])).get<Plain>()),
  ).toEqual(['provision-failed: Plain']);
});

test('a value that a scope has is not heard', () => {
  const injector = createInjector(hear);
  injector.get<Asks<Clock>>().provider.get();
  injector.get<Clock>();
  expect(log).toEqual(['Asks<Clock>', 'Clock']);
});

test("a link's target is heard, and a bound value when it is provided", () => {
  const injector = createInjector([hear, bind<Mailer>().to(Smtp), bind<User>().toValue({ name: '' })]);
  expect(log).toEqual([]);
  injector.call((mailer: Mailer, user: User) => {});
  expect(log).toEqual(['Smtp', 'User']);
});

test('a listener that throws fails the provision, and skips later listeners', () => {
  expect([thrown(() => createInjector([onProvision(() => raise('no')), hear]).get<Plain>()).cause, log]).toEqual(['no', []]);
});

test('a listener cannot hide a failure', () => {
  const hiding = onProvision((binding, provision) => expect(provision).toThrow());
  const error = thrown(() => createInjector([hiding, provide((): User => raise('down'))]).get<Needs<User>>());
  expect([outline(error), error.cause]).toEqual([['provision-failed: Needs<User> > User'], 'down']);
});

test('onBinding hears each binding once, at creation or when it is first met', () => {
  const injector = createInjector([
    onBinding(({ key, origin }) => log.push(`${key} ${origin}`)),
    bind(Smtp),
    forAll(<T>() => bind(SqlRepo<T>)),
  ]);
  expect(log.splice(0)).toEqual(['Smtp explicit']);
  injector.get<Asks<SqlRepo<User>>>();
  injector.child(bind(Fake).asDefault()).get<SqlRepo<User>>();
  expect(log).toEqual(['Asks<SqlRepo<User>> just-in-time', 'SqlRepo<User> open-generic', 'Fake default']);
});
