// Copies of typekey in one process know one another by these names, whatever their versions. None of them may change.
import {
  InjectionError,
  bind,
  collect,
  declareMap,
  declareSet,
  decorate,
  expose,
  forAll,
  intercept,
  onBinding,
  onMissing,
  onProvision,
  privateModule,
  requestInjection,
  requires,
} from 'typekey';
import { flatten } from 'typekey/extension';
import { type Repo, Smtp, SqlRepo, type User } from './shop';

test('the shared state', () => {
  expect(Object.keys(Reflect.get(globalThis, Symbol.for('typekey'))).sort()).toEqual(
    'RequestScope SessionScope Singleton Transient bodies builder catalog compiled context current evaluations failed injectorSites keys labels listed marked misfits slots tags'.split(
      ' ',
    ),
  );
});

test('the mark of an error', () => {
  expect(Reflect.get(new InjectionError([]), Symbol.for('typekey.error'))).toBe(true);
  expect({ [Symbol.for('typekey.error')]: true } instanceof InjectionError).toBe(true);
});

test('the statements of a rule, and the key of one for a consumer', () => {
  const [{ key }] = Reflect.get(bind<string>().toValue('').for<Date>(), 'typekey.statements');
  expect([key.id, String(key)]).toEqual(['typekey#for<string,Date>', 'For<string, Date>']);
});

test('the extensions', () => {
  class Passing {
    invoke() {}
  }
  const rules = [
    bind(Smtp),
    null as never,
    collect<User>(),
    decorate<User>().withFactory((user: User) => user),
    intercept(() => true).with(Passing),
    onBinding(() => {}),
    onProvision(() => {}),
    declareMap<string, User>(),
    declareSet<User>(),
    onMissing(() => false),
    expose<User>(),
    requestInjection({}),
    requires<User>(),
    forAll(<T>() => privateModule([bind<Repo<T>>().to(SqlRepo<T>), expose<User>()])),
  ];
  expect(flatten(rules, undefined).map(({ extension }) => extension.name)).toEqual([
    ...'binding invalid collect decorate intercept on-binding on-provision map set on-missing'.split(' '),
    ...'expose request-injection requires private-module expose-fixed'.split(' '),
  ]);
});
