import type { Key } from './key.js';

/** The heads of the keys that every injector serves by itself. */
export const PROVIDER = 'typekey#Provider';
export const PROMISE = 'Promise';
export const KEY = 'typekey#Key';
export const INJECTOR = 'typekey#Injector';
export const INJECTION_POINT = 'typekey#InjectionPoint';

export const BUILT_IN: readonly string[] = [PROVIDER, PROMISE, KEY, INJECTOR, INJECTION_POINT];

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
