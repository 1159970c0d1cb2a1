import type { Key } from './key.js';

/** The heads of the keys that every injector serves by itself. */
export const PROVIDER = 'typekey#Provider';
export const PROMISE = 'Promise';
export const KEY = 'typekey#Key';
export const INJECTOR = 'typekey#Injector';
export const INJECTION_POINT = 'typekey#InjectionPoint';
const BUILT_IN = [PROVIDER, PROMISE, KEY, INJECTOR, INJECTION_POINT];

/** Whether `key` is a `Provider`, `Promise`, `Key`, `Injector` or `InjectionPoint`. No rule can bind or decorate these. */
export const isBuiltIn = (key: Key): boolean => BUILT_IN.includes(key.head);

/** Injectable for every `T`. Each `get` obeys `T`'s scope, so a provider breaks a cycle and spans scopes. */
export interface Provider<T> {
  get(): T;
}

/** Injectable in an unscoped factory or class: who asked, and for what. */
export interface InjectionPoint {
  readonly key: Key;
  readonly consumer: Key | undefined;
  readonly parameter: string | undefined;
}
