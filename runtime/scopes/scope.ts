import type { Key } from '../keys/key.js';
import { shared } from '../process.js';

/** Says how long an object is kept. Pass one to `in`, or to `@injectable({ scope })`. */
export interface Scope {
  readonly name: string;
  /** @internal Whether `openScope` opens it. */
  readonly opens?: boolean;
  /** @internal */
  readonly within?: Scope | undefined;
  /** @internal */
  readonly wrap?: Parameters<typeof customScope>[1];
}

/** A new object for each injection. The default. */
export const Transient: Scope = /* @__PURE__ */ shared('Transient', { name: 'Transient' });
/** One object for each injector. */
export const Singleton: Scope = /* @__PURE__ */ shared('Singleton', { name: 'Singleton' });
/** One object for each open session. */
export const SessionScope: Scope = /* @__PURE__ */ shared('SessionScope', { name: 'SessionScope', opens: true });
/** One object for each open request. It lies within `SessionScope`, and can be opened without one. */
export const RequestScope: Scope = /* @__PURE__ */ shared('RequestScope', {
  name: 'RequestScope',
  opens: true,
  within: SessionScope,
});

/** Makes a scope for `openScope`, like `RequestScope`. Its objects may depend on those of the scope that it lies `within`. */
export function defineScope(name: string, options?: { within?: Scope }): Scope {
  return { name, opens: true, within: options?.within };
}

/**
 * Makes a scope with a caching policy of its own, such as expiry. `wrap` is called once for each key and injector. It returns the
 * function that gives the value, and that calls `create` when it wants a new one. `release` stops a value that `create` gave, and
 * has the injector forget it.
 */
export function customScope(
  name: string,
  wrap: <T>(key: Key<T>, create: () => T, release: (value: T) => Promise<void>) => () => T,
): Scope {
  return { name, wrap };
}

/** Whether an object in the scope `holder` can keep one of the scope `held` without outliving it. */
export function mayHold(holder: Scope, held: Scope): boolean {
  // How long a custom scope keeps its objects is unknown, but a singleton surely outlives them.
  if (held.wrap) return holder !== Singleton;
  return holder === held || (!!holder.within && mayHold(holder.within, held));
}
