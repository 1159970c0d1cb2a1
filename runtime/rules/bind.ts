// A binding only records what it was told. Linking gives that a meaning, so none of linking comes with `bind`.
import { notTransformed } from '../errors.js';
import type { Class, Factory } from '../graph/descriptions.js';
import type { ConstructorOf, Explicit, ParametersOf, Reified, Site } from '../graph/markers.js';
import type { Provider } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { recordReader } from '../process.js';
import type { Scope } from '../scopes/scope.js';
import { described, given } from './key-of.js';
import { RECORD, type Rule, STATEMENTS } from './rule.js';

/** What `bind<T>()` gives. Call one of its methods to say where the value comes from: until then, it is not a rule. */
export interface Unbound<T> {
  /** Gives whatever the class's own key gives. If nothing binds that key, it builds the class, `@injectable()` or not. */
  to(implementation: Class<T>, description?: ConstructorOf): Binding<T>;
  /** Gives whatever `Target` gives: `bind<Reader>().to<Storage>()`. */
  to<Target extends T>(key?: Reified<Target>): Binding<T>;
  /** Always builds the class, whatever binding or scope the class has. */
  toConstructor(implementation: Class<T>, description?: ConstructorOf): Binding<T>;
  /** Always gives this value, and never disposes it. */
  toValue(value: T): Binding<T>;
  /** Calls `factory` with its parameters injected. The result is never awaited, even if it has a `then`. */
  toFactory(factory: Factory<T>, parameters?: ParametersOf): Binding<T>;
  /** Calls `factory` with its parameters injected. `getAsync` or `start` awaits the result. */
  toAsyncFactory(factory: Factory<Promise<T>>, parameters?: ParametersOf): Binding<T>;
  /** Asks an injected provider for each value. */
  toProvider(provider: Class<Provider<T>>, description?: ConstructorOf): Binding<T>;
  /** Gives the value that was passed to `openScope(scope, supply(value))`, or later to that scope's `supply`. */
  suppliedBy(scope: Scope): Binding<T>;
}

/** A rule that says how to provide `T`. It never changes: each method returns a new binding. */
export interface Binding<T> extends Rule {
  /** Keeps one value for each injector, request or other scope. */
  in(scope: Scope): Binding<T>;
  /** Builds the value as soon as its scope opens. Without `in`, that scope is `Singleton`. */
  eager(): Binding<T>;
  /** Yields to any other binding of the key in the same injector or private module. */
  asDefault(): Binding<T>;
  /** Serves only `Consumer`'s own dependencies, ahead of the general binding. */
  for<Consumer>(consumer?: Reified<Consumer>): Binding<T>;
  /** Sets an element's place in its set or map. The lowest comes first, the default is 0, and ties stay as written. */
  order(position: number): Binding<T>;
  /** Run by `start`, after the hooks of the object's dependencies. */
  onStart(hook: (value: T) => unknown): Binding<T>;
  /** Run by `dispose`, before the hooks of the object's dependencies, in place of its `Symbol.dispose`. */
  onStop(hook: (value: T) => unknown): Binding<T>;
}

/** @internal Where a binding's value comes from: the method that said so, or `self` for `bind(Class)`. */
export type TargetTag = 'self' | 'key' | 'class' | 'constructor' | 'provider' | 'value' | 'factory' | 'async' | 'supplied';

/** @internal All that a binding records. Other copies of typekey read it, so its shape can't change. */
export interface BindingRecord {
  /** None, while the binding has no target. */
  readonly tag?: TargetTag | undefined;
  /** The class, key, value, factory or scope that was given. */
  readonly value?: unknown;
  /** What the transformer says of that class or factory. */
  readonly about?: unknown;
  /** The fields of its statement that are known without looking at the target. */
  readonly fields: { readonly provides?: Key | undefined; readonly site?: string | undefined; readonly consumer?: Key };
}

/** Merges without a spread. In V8, `{ ...base, more }` gives each result its own hidden class, which slows all that reads it. */
const merge = <A, B>(base: A, changes: B): A & B => Object.assign({}, base, changes);

/** Both an `Unbound` and a `Binding`. It only records: `flatten` makes a statement and a plan of it. */
class BindingRule {
  readonly [RECORD]: BindingRecord;

  constructor(record: BindingRecord) {
    this[RECORD] = record;
  }

  /** For older copies of typekey, which know only statements. */
  get [STATEMENTS](): unknown {
    return recordReader.statementsOf?.(this[RECORD]);
  }

  private target(tag: TargetTag, value: unknown, about?: unknown): BindingRule {
    return new BindingRule({ tag, value, about, fields: this[RECORD].fields });
  }

  private with(changes: object): BindingRule {
    const { tag, value, about, fields } = this[RECORD];
    return new BindingRule({ tag, value, about, fields: merge(fields, changes) });
  }

  to(target?: Class<unknown> | Key, description?: ConstructorOf): BindingRule {
    const isKey = typeof target !== 'function' && description === undefined;
    return isKey ? this.target('key', given(target, 'to')) : this.target('class', target, described(description));
  }

  toConstructor(implementation: Class<unknown>, description?: ConstructorOf): BindingRule {
    return this.target('constructor', implementation, described(description));
  }

  toProvider(provider: Class<unknown>, description?: ConstructorOf): BindingRule {
    return this.target('provider', provider, described(description));
  }

  toValue(value: unknown): BindingRule {
    return this.target('value', value);
  }

  toFactory(factory: Factory<unknown>, parameters?: ParametersOf): BindingRule {
    return this.target('factory', factory, parameters ?? notTransformed('toFactory'));
  }

  toAsyncFactory(factory: Factory<unknown>, parameters?: ParametersOf): BindingRule {
    return this.target('async', factory, parameters ?? notTransformed('toAsyncFactory'));
  }

  suppliedBy(scope: Scope): BindingRule {
    return this.target('supplied', scope).with({ scope: scope ?? null, supplied: scope ?? null });
  }

  in(scope: Scope): BindingRule {
    // `null` stands for a scope that was not there, as happens in a cycle of imports.
    return this.with({ scope: scope ?? null });
  }

  eager(): BindingRule {
    return this.with({ eager: true });
  }

  asDefault(): BindingRule {
    return this.with({ yields: true });
  }

  for(consumer?: Key): BindingRule {
    return this.with({ consumer: given(consumer, 'for') });
  }

  order(position: number): BindingRule {
    return this.with({ position });
  }

  onStart(onStart: (value: unknown) => unknown): BindingRule {
    return this.with({ onStart });
  }

  onStop(onStop: (value: unknown) => unknown): BindingRule {
    return this.with({ onStop });
  }
}

/** @internal A binding with no target yet. */
export const unboundWith = <T>(fields: BindingRecord['fields']): Unbound<T> =>
  new BindingRule({ fields }) as unknown as Unbound<T>;

/** Binds a class to itself. It need not be `@injectable()`. */
export function bind<T>(implementation: Class<T>, description?: ConstructorOf, site?: Site, key?: Explicit<T>): Binding<T>;
/** Starts a binding of `T`. Finish it with `to`, `toValue`, `toFactory` or another method of `Unbound`. */
export function bind<T>(key?: Reified<T>, site?: Site): Unbound<T>;
export function bind(subject?: Class<unknown> | Key, second?: ConstructorOf | Site, site?: Site, key?: Key): unknown {
  if (typeof subject !== 'function' && typeof second !== 'object')
    return unboundWith({ provides: given(subject, 'bind'), site: second });
  if (second === undefined) notTransformed('bind');
  return new BindingRule({ tag: 'self', value: subject, about: second, fields: { provides: key, site } });
}

/** Binds the factory's return type to the factory. It is short for `bind<T>().toFactory(factory)`. */
export function provide<T>(factory: Factory<T>, parameters?: ParametersOf, key?: Reified<T>, site?: Site): Binding<T> {
  return bind(given(key, 'provide'), site).toFactory(factory, parameters);
}
