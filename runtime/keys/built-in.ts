import type { Key } from './key.js';

/** The heads of the keys that every injector serves by itself. */
export const PROVIDER = 'typekey#Provider';
export const PROMISE = 'Promise';
export const KEY = 'typekey#Key';
export const INJECTOR = 'typekey#Injector';
export const INJECTION_POINT = 'typekey#InjectionPoint';
export const LIFETIME = 'typekey#Lifetime';
const BUILT_IN = [PROVIDER, PROMISE, KEY, INJECTOR, INJECTION_POINT, LIFETIME];

/** Whether `key` is a `Provider`, `Promise`, `Key`, `Injector`, `InjectionPoint` or `Lifetime`. No rule can bind or decorate these. */
export const isBuiltIn = (key: Key): boolean => BUILT_IN.includes(key.head);

/**
 * Gives a `T` on demand, and can be injected for any `T`. Each `get` obeys `T`'s scope, so take a provider to break a cycle, or
 * to reach a request's object from a singleton.
 */
export interface Provider<T> {
  get(): T;
}

// So that these types load under any `lib` setting.
declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface AbortSignal {}
}

/** Tells an object when the injector or the open scope that it lives in is ending. Take it as a dependency. */
export interface Lifetime {
  /** Aborts when that begins to close, or fails to start. Pass it to work that should then give up. */
  readonly signal: AbortSignal;
}

/** Tells a factory or a class who asked for it. Take it as a parameter, in a binding that has no scope. */
export interface InjectionPoint {
  /** The key that was asked for. */
  readonly key: Key;
  /** The class or binding that asked. It is `undefined` for a direct `get`. */
  readonly consumer: Key | undefined;
  /** The name of the parameter or field that takes the value. */
  readonly parameter: string | undefined;
}
