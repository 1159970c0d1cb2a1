import type { Key } from '../keys/key.js';
import { shared } from '../process.js';

/** How long an object is kept. */
export interface Scope {
  readonly name: string;
  /** @internal Whether `openScope` opens it. */
  readonly opens?: boolean;
  /** @internal */
  readonly within?: Scope | undefined;
  /** @internal */
  readonly wrap?: <T>(key: Key<T>, create: () => T) => () => T;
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

/** A scope that is opened and disposed, as a request is. Its objects may hold those of the scope it lies `within`. */
export function defineScope(name: string, options?: { within?: Scope }): Scope {
  return { name, opens: true, within: options?.within };
}

/** A scope with a caching policy of its own, such as expiry. `wrap` is called once for each key and injector. */
export function customScope(name: string, wrap: <T>(key: Key<T>, create: () => T) => () => T): Scope {
  return { name, wrap };
}

/** Whether an object in the scope `holder` can keep one of the scope `held` without outliving it. */
export function mayHold(holder: Scope, held: Scope): boolean {
  // How long a custom scope keeps its objects is unknown, but a singleton surely outlives them.
  if (held.wrap) return holder !== Singleton;
  return holder === held || (!!holder.within && mayHold(holder.within, held));
}
