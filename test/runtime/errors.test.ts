import { inspect as show } from 'node:util';
import * as typekey from 'typekey';
import { InjectionError, bind, createInjector, decorate, injectable, injected, keyOf } from 'typekey';
import { thrown } from './outcomes';
import { Needs, Smtp, type User } from './shop';

test('an error has its problems as data, and a log shows each once', () => {
  const error = thrown(() => createInjector().get<Needs<User>>());
  expect(error.problems).toEqual([
    { code: 'missing-binding', message: error.message, key: keyOf<User>(), path: [keyOf<Needs<User>>(), keyOf<User>()] },
  ]);
  expect([error.name, 'cause' in error, Object.keys(error)]).toEqual(['InjectionError', false, ['name']]);
  expect(show(error.problems[0].key)).toBe('Key<User>');
});

test('instanceof tells a subclass, and anything else, apart', () => {
  class Special extends InjectionError {}
  const values: unknown[] = [new Special([]), new InjectionError([]), new Error(), undefined];
  expect(values.map((each) => [each instanceof InjectionError, each instanceof Special])).toEqual([
    [true, true],
    [true, false],
    [false, false],
    [false, false],
  ]);
});

const injector = createInjector();
const key = keyOf<User>();
/** A call that the transformer can't see. */
const bare =
  (fn: unknown, self: unknown, ...args: unknown[]) =>
  () =>
    Reflect.apply(fn as () => unknown, self, args);

test.each<[string, () => unknown]>([
  ...'keyOf inject bind provide forAll supply matches intoSet intoMap declareSet declareMap collect discover expose requires assisted decorate'
    .split(' ')
    .map((name): [string, () => unknown] => [name, bare(Reflect.get(typekey, name), undefined)]),
  ...['get', 'has', 'call'].map((name): [string, () => unknown] => [name, bare(Reflect.get(injector, name), injector)]),
  ...['to', 'toFactory', 'toAsyncFactory'].map((name): [string, () => unknown] => [
    name,
    bare(Reflect.get(bind(key), name), bind(key)),
  ]),
  ['a rule', bare(bind(key).toConstructor, bind(key), Smtp)],
  ['bind', bare(bind, undefined, Smtp)],
  ['for', bare(bind(Smtp).for, bind(Smtp))],
  ['withFactory', bare(decorate(key).withFactory, undefined)],
  ['@injectable()', bare(injectable, undefined)],
  ['@injected()', bare(injected, undefined)],
  ['@onStart()', bare(typekey.onStart, undefined)],
  ['@onStop()', bare(typekey.onStop, undefined)],
])('an untransformed call of %s says how to set up the tool in use', (name, action) => {
  expect(thrown(action).message.split('\n  ')).toEqual([
    `not-transformed: this call of ${name} was not rewritten by typekey's transformer`,
    "Set jest's transform to typekey/jest.",
    `The call is in ${__filename}.`,
    'For other tools, and for transpile-only modes, run: npx typekey init',
  ]);
});
