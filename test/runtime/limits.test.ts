import {
  type Module,
  bind,
  createInjector,
  decorate,
  decorateEach,
  expose,
  intoSet,
  keyOf,
  privateModule,
  requires,
} from 'typekey';
import { thrown } from './outcomes';
import type { A } from './shop';

const codes = (rules: Module) => thrown(() => createInjector(rules)).problems.map(({ code }) => code);
const times = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, index) => make(index));
const nested = (depth: number, nest: (inner: Module) => Module) =>
  times(depth, () => nest).reduce<Module>((inner, each) => each(inner), a);
const a = bind<A>().toValue('');

test('a key may have 1,000 decorations', () => {
  const one = () => decorate<A>().withFactory((inner: A) => `${inner}.`);
  const each = () => decorateEach<A>().withFactory((inner: A) => `${inner}.`);
  expect(createInjector([a, times(1000, one)]).get<A>()).toHaveLength(1000);
  expect(codes([a, times(10_000, one)])).toEqual(['too-deep']);
  expect(codes([intoSet<A>().toValue(''), times(10_000, each)])).toEqual(['too-deep']);
});

test('arrays of modules may nest 10,000 deep', () => {
  expect(createInjector(nested(10_000, (inner) => [inner])).get<A>()).toBe('');
  expect(codes(nested(100_000, (inner) => [inner]))).toEqual(['too-deep']);
});

test('private modules may nest 256 deep', () => {
  const hide = (inner: Module) => privateModule([inner, expose<A>()]);
  expect(createInjector(nested(256, hide)).get<A>()).toBe('');
  expect(codes(nested(100_000, hide))).toEqual(['too-deep']);
});

test('an error has all its problems, and its message shows 20', () => {
  const named = (name: string) => keyOf<number>().named(name);
  const { message, problems } = thrown(() =>
    createInjector(times(3000, (index) => [requires(named(`missing ${index}`)), bind(named(`bound ${index}`)).toValue(0)])),
  );
  expect([problems.length, message.match(/missing-binding/g)!.length]).toEqual([3000, 20]);
  expect(message).toMatch(/^3000 problems\n[^]*\n\nand 2980 more: see the error's problems$/);
  expect(problems[2999].message).toMatch(/nothing provides Named<number, "missing 2999">[^]*Add bind/);
});
