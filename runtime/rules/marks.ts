// What users put on their classes and interfaces. The transformer reads these, and compiles the decorators away.
import { notTransformed } from '../errors.js';
import type { InjectableOptions } from '../graph/catalog.js';
import type { Provider } from '../keys/built-in.js';

/* eslint-disable @typescript-eslint/no-unsafe-function-type, @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
   -- A decorator takes any class, even one with a private constructor; and only the transformer reads a mark's type argument. */

/** Lets a class be built with no binding. Works under standard and legacy decorators alike. */
export function injectable<T = any>(options?: InjectableOptions<T>): (target: Function, context?: unknown) => void;
export function injectable(): never {
  notTransformed('@injectable()');
}

/** Marks a method to be called with its parameters injected, after construction, base class first. */
export function injected(): (target: unknown, context: unknown, descriptor?: unknown) => void {
  notTransformed('@injected()');
}

/** Marks a method as the class's `onStart`. Subclasses inherit it, and a binding's own hook wins. Several run base class first. */
export function onStart(): (target: unknown, context: unknown, descriptor?: unknown) => void {
  notTransformed('@onStart()');
}

/** Marks a method as the class's `onStop`, as `@onStart()` does. Several run in the opposite order. */
export function onStop(): (target: unknown, context: unknown, descriptor?: unknown) => void {
  notTransformed('@onStop()');
}

/**
 * Names the class to use when nothing binds an interface: `interface Repo<T> extends ImplementedBy<SqlRepo<T>>`. An interface
 * that extends `Repo` does not inherit it.
 */
export interface ImplementedBy<Implementation> {}

/**
 * Names the provider to ask when nothing binds an interface: `interface Db extends ProvidedBy<DbProvider>`. An interface that
 * extends `Db` does not inherit it.
 */
export interface ProvidedBy<P extends Provider<unknown>> {}
