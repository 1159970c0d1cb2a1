// The functions of the emitted format, called as compiled code calls them.
import { type Key, type Reified, Singleton, bind, createInjector, keyOf } from 'typekey';
import * as emitted from 'typekey/emitted';
import { problems, raise, thrown } from './outcomes';

const classKey = (name: string) => emitted.keys([['class', `lib#${name}`, name]])[0];
const maker = (Class: new () => unknown, enter: () => void) => () => (enter(), new Class());
const maybe = <T>(key?: Reified<T>) => keyOf<T | undefined>();

test('a later format is refused, with the file and the cure', () => {
  emitted.format(1, 'a.ts');
  emitted.format(2, 'a.ts');
  emitted.format(3, 'a.ts');
  expect(thrown(() => emitted.format(4, 'a.ts')).message).toBe(
    'not-transformed: a.ts is in format 4, and this typekey reads 3. Upgrade typekey.',
  );
});

test('a Reified parameter that no transformer has filled is an error', () => {
  expect(thrown(() => Reflect.apply(maybe, undefined, [])).message).toContain('call of a function with a Reified<T> parameter');
});

test('each evaluation of a local class has a key of its own, which is of a class', () => {
  const make = () => {
    class Local<T> {}
    return keyOf<Local<string>>();
  };
  expect(make()).not.toBe(make());
  for (const key of [make(), emitted.local('lib#Local', 'Local')]) {
    expect(key.id).toMatch(/@\d+(<string>)?$/);
    expect(thrown(() => createInjector().get(key)).message).toContain('Mark Local with @injectable()');
  }
});

test('a hint that can load its class is kept over one that cannot, in either order', () => {
  class Default {}
  for (const [name, loads] of [
    ['First', [() => Default, undefined]],
    ['Last', [undefined, () => Default]],
  ] as const) {
    const [key] = emitted.keys([['type', `lib#${name}`, name]]);
    for (const load of loads) emitted.hint(`lib#${name}`, false, [classKey('Default'), [], maker], load);
    expect(createInjector().get(key)).toBeInstanceOf(Default);
  }
});

test('a hint that cannot load its class still links to its key', () => {
  const [key] = emitted.keys([['type', 'lib#Hinted', 'Hinted']]);
  emitted.hint('lib#Hinted', false, [classKey('Bound')]);
  expect(createInjector(bind(classKey('Bound')).toValue(7)).get(key)).toBe(7);
});

test('loaders run only when a class is missed, and only until it is found', () => {
  const log: string[] = [];
  class Lazy {}
  emitted.uses(
    () => log.push('spare'),
    () => emitted.injectable(Lazy, [classKey('Lazy'), [], maker]),
    () => raise('not ready'),
  );
  expect(createInjector().get(classKey('Lazy'))).toBeInstanceOf(Lazy);
  expect(log).toEqual([]);
});

test('a class whose module has not run is named with its file, even where it is optional', () => {
  const key = classKey('Unloaded');
  emitted.unloaded('lib#Unloaded', 'src/unloaded.ts');
  for (const wanted of [key, maybe(key)])
    expect(thrown(() => createInjector().get(wanted)).message).toContain('Import src/unloaded.ts before this request');
  expect(createInjector().has(key)).toBe(false);
});

test('of two copies of a class, a rule gets the one that it names', () => {
  const key = classKey('Twice') as Key<object>;
  const copies = [class {}, class {}];
  for (const copy of copies) emitted.injectable(copy, [key, [], maker]);
  for (const copy of copies) expect(createInjector(bind<object>().to(copy, [key])).get<object>()).toBeInstanceOf(copy);
});

test('a mock takes the place of a class that has been described, with its options', () => {
  const [key, unknown] = [classKey('Mocked'), classKey('Undescribed')];
  const [Real, Mock, Other] = [class {}, class {}, class {}];
  emitted.injectable(Real, [key, [], maker], { scope: Singleton });
  emitted.injectable(Other, [classKey('Other'), [], maker]);
  for (const head of [key.id, unknown.id])
    for (const read of [() => Mock, () => Other, () => 1, () => raise('no such export')]) emitted.mocked(head, {}, read);
  const injector = createInjector();
  expect(injector.get(key)).toBeInstanceOf(Mock);
  expect([injector.get(key) === injector.get(key), injector.has(unknown)]).toEqual([true, false]);
});

test('a description does not make a class of another value', () => {
  expect(problems(() => createInjector(bind<object>().to(undefined as never, [classKey('Lost'), [], maker])))).toEqual([
    'invalid-rule: object',
  ]);
  expect(problems(() => createInjector(bind<object>().to(class {}, [classKey('Bare')])))).toEqual(['invalid-rule: object']);
});
