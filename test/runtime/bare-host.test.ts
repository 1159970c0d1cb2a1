// A host with less than Node has.
import { type Provider, RequestScope, bind, createInjector, inject, supply } from 'typekey';
import { shared } from 'typekey/extension';
import { problems, thrown } from './outcomes';
import type { User } from './shop';

/** Runs `action` with this in place of `process`, and with no scope storage made yet. */
function within<R>(process: object | undefined, action: () => R): R {
  const current = shared<{ storage?: unknown }>('current', {});
  const { storage } = current;
  const real = Object.getOwnPropertyDescriptor(globalThis, 'process')!;
  Object.defineProperty(globalThis, 'process', { value: process, configurable: true });
  current.storage = undefined;
  try {
    return action();
  } finally {
    Object.defineProperty(globalThis, 'process', real);
    current.storage = storage;
  }
}

test.each([undefined, {}, { getBuiltinModule: () => undefined }])('with %j for a process, run nests and ends', (process) => {
  const injector = createInjector(bind<User>().suppliedBy(RequestScope));
  const [ann, bo] = ['Ann', 'Bo'].map((name) => injector.openScope(RequestScope, supply<User>({ name })));
  const users = injector.get<Provider<User>>();
  const ask = () => users.get().name;
  expect(within(process, () => [problems(ask), ann.run(() => [bo.run(ask), ask()]), problems(ask)])).toEqual([
    ['out-of-scope: User'],
    ['Bo', 'Ann'],
    ['out-of-scope: User'],
  ]);
});

test.each([
  [undefined, 'to plugins in tsconfig.json, and build with tspc'],
  [{}, 'to plugins in tsconfig.json, and build with tspc'],
  [{ env: { VITEST: 'true' } }, 'Add the plugin typekey/vite to the Vitest config.'],
])('with %j for a process, untransformed code is told: %s', (process, cure) => {
  expect(within(process, () => thrown(() => Reflect.apply(inject, undefined, []))).message).toContain(cure);
});
