import * as fs from 'node:fs';
import {
  type Class,
  type InjectionPoint,
  type Injector,
  type Interceptor,
  type Key,
  type Module,
  type Provider,
  RequestScope,
  SessionScope,
  Singleton,
  Transient,
  assisted,
  bind,
  createInjector,
  decorate,
  expose,
  forAll,
  injectable,
  intercept,
  intoMap,
  intoSet,
  keyOf,
  onMissing,
  override,
  privateModule,
  provide,
  requestInjection,
  requires,
} from 'typekey';
import { problems, thrown } from '../outcomes';
import { Clock, type Dsn, Fake, type Mailer, Needs, type Order, Plain, type Repo, Smtp, SqlRepo, type User } from '../shop';

const lines = fs.readFileSync('test/runtime/rules/invalid.test.ts', 'utf8').split('\n');
const nothing = undefined as unknown as Class<Smtp>;
const unmarked: Class<Mailer>[] = [Smtp];
const generic: Class<object>[] = [Needs];
const hook = () => {};
@injectable({ scope: 'singleton' as never })
class Misscoped {}
let runs = 0;

// prettier-ignore
const cases: [string, () => Module][] = [
  ['has an order, but is in no collection', () => bind(Smtp).order(1)],
  ['expose<Smtp>() is not in a private module', () => expose<Smtp>()],
  ['the binding of Mailer has no target', () => bind<Mailer>() as never],
  ['item 0 of a module is not a rule, but null', () => privateModule([null as never])],
  ['item 1 of a module is not a rule, but of type function', () => override([false, Smtp as never], [])],
  ['the module is not a rule, but of type number', () => forAll(<T,>() => 0 as never)],
  ['the scope of Smtp is not a scope', () => bind(Smtp).in(undefined as never)],
  ['the scope of Fake is not a scope', () => bind(Fake).in('singleton' as never)],
  ['the scope of Misscoped is not a scope', () => bind(Misscoped)],
  ['the scope of User is not a scope', () => bind<User>().suppliedBy(undefined as never)],
  ['User can be supplied only by a scope that is opened', () => bind<User>().suppliedBy(Singleton)],
  ['Order can be supplied only by a scope that is opened', () => bind<Order>().suppliedBy(RequestScope).in(SessionScope)],
  ["Smtp can't be both eager and transient", () => bind(Smtp).in(Transient).eager()],
  ['Smtp is not built by the injector', () => bind<Smtp>().toValue(new Smtp()).onStop(hook)],
  ['User is not built by the injector', () => bind<User>().suppliedBy(RequestScope).onStop(hook)],
  ['Smtp has a hook but no scope', () => bind(Smtp).onStart(hook)],
  ['Mailer has a hook but no scope', () => bind<Mailer>().to(Smtp).onStop(hook)],
  ['Mailer, which only links to Smtp', () => [bind<Mailer>().to(Smtp), bind<Dsn>().toValue('').for<Mailer>()]],
  ['asks for InjectionPoint, but is shared in Singleton', () => provide((point: InjectionPoint) => new Smtp()).in(Singleton)],
  ['a class was expected, but the value is undefined', () => bind(nothing).for<User>()],
  ['a factory was expected, but the value is undefined', () => bind<Smtp>().toFactory(undefined as unknown as () => Smtp)],
  ['the class Smtp came as a value, and is not @injectable()', () => bind<Mailer>().to(unmarked[0])],
  ['the class Needs is generic, and a value has no type arguments', () => bind<object>().toConstructor(generic[0])],
  ["an element of Mailer can't be a default", () => intoSet<Mailer>().to(Smtp).asDefault()],
  ["an element of Mailer can't be for one consumer", () => intoSet<Mailer>().to(Smtp).for<User>()],
  ["an element of Smtp can't be for one consumer", () => intoMap<string, Smtp>('a').to(Smtp).for<User>()],
  ['an element of Mailer has an order that is not a number', () => intoSet<Mailer>().to(Smtp).order(NaN)],
  ['an element of Smtp has an order that is not a number', () => intoSet<Smtp>().to(Smtp).order('1' as never)],
  ['an entry of Map<string, Smtp> is undefined', () => intoMap<string, Smtp>(undefined as never).to(Smtp)],
  ['the wrapper of Mailer has no parameter of that type', () => [bind<Mailer>().to(Smtp), decorate<Mailer>().with(Fake)]],
  ["Provider<Plain> is built in, and can't be decorated", () => decorate<Provider<Plain>>().withFactory((inner: Provider<Plain>) => inner)],
  ['requestInjection was given null, not an object', () => requestInjection(null as never)],
  ['Clock has a scope, but its factory makes a new one', () => assisted<() => Clock>().to(Clock)],
  ['a class was expected', () => intercept(() => true).with(nothing as unknown as Class<Interceptor>)],
  ['gave rules that do not bind User', () => [requires<User>(), onMissing(() => bind(Smtp))]],
  ['the template makes other rules for Repo<User>', () => [requires<Repo<User>>(), forAll(<T,>() => !runs++ && bind<Repo<T>>().to(SqlRepo<T>))]],
  ['Smtp is exposed by a private module that forAll makes', () => forAll(<T,>() => privateModule([bind(SqlRepo<T>), bind(Smtp), expose<Smtp>()]))],
];

test.each(cases)('invalid-rule, with its place: %s', (summary, module) => {
  const line = lines.findIndex((each) => each.startsWith('  [') && each.slice(4).startsWith(`${summary}${each[3]},`)) + 1;
  const found = thrown(() => createInjector(module())).problems;
  expect(found.map((each) => each.code)).toEqual(['invalid-rule']);
  expect(found[0].message.split('\n')[0]).toContain(summary);
  expect(found[0].message).toMatch(new RegExp(`invalid\\.test\\.ts:${line}\\b`));
});

test('built-in keys cannot be bound', () => {
  const keys: Key[] = [
    keyOf<Injector>(),
    keyOf<Provider<Smtp>>(),
    keyOf<Promise<Smtp>>(),
    keyOf<Key<Smtp>>(),
    keyOf<InjectionPoint | undefined>(),
  ];
  expect(problems(() => createInjector(keys.map((key) => bind(key).toValue(1))))).toEqual(
    keys.map((key) => `invalid-rule: ${key}`),
  );
});

test('creation gathers the faults of all modules', () => {
  const rules = [bind<Mailer>().to<Smtp>(), 7 as never, bind(Fake), bind(Fake), bind(Needs<User>)];
  expect(problems(() => createInjector(rules, { stage: 'test' as never }))).toEqual([
    'invalid-rule',
    'invalid-rule',
    'missing-binding: Mailer > Smtp',
    'duplicate-binding: Fake',
    'missing-binding: Needs<User> > User',
  ]);
});

test('a child that fails leaves its parent as it was', () => {
  const parent = createInjector();
  expect(problems(() => parent.child([7 as never, requires<User>()]))).toEqual(['invalid-rule', 'missing-binding: User']);
  expect(parent.get<Plain>()).toBeInstanceOf(Plain);
});
