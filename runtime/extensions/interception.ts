// Puts interceptors round the methods of a class that a plan constructs.
import { type Dependency, type Plan, describe, faultPlan, invalidRule } from '../extension.js';
import type { Class, Key } from '../types.js';
import { type MethodTag, tagsOf } from './method-tag.js';

/** A method of a class that the injector constructs. */
export interface Method {
  /** The key of that class. */
  readonly owner: Key;
  readonly name: string;
  /** Whether the method carries this tag. */
  has(tag: MethodTag<any>): boolean;
  /** The value that the method's tag was given: `'admin'` for `@role.with('admin')`. */
  get<V>(tag: MethodTag<V>): V | undefined;
}

/** One call of an intercepted method. */
export interface Invocation {
  readonly method: Method;
  readonly target: object;
  /** Change them before `proceed` to change what the method gets. */
  readonly args: unknown[];
  /** Calls the next interceptor, or the method. It may be called later, again, or never. */
  proceed(): unknown;
}

/** Runs in place of each method that `intercept` matches. The injector builds it, so it can have dependencies. */
export interface Interceptor {
  /** Its result is what the caller gets. Call `invocation.proceed()` to run the method. */
  invoke(invocation: Invocation): unknown;
}

type Body = (this: object, ...args: unknown[]) => unknown;

/** The methods that an instance has, but for `Object`'s own. */
function methodsOf(implementation: Class<unknown>, owner: Key): Method[] {
  const methods = new Map<string, Method | undefined>([['constructor', undefined]]);
  for (
    let prototype = implementation.prototype as object;
    Object.getPrototypeOf(prototype);
    prototype = Object.getPrototypeOf(prototype) as object
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (methods.has(name)) continue;
      const tags = typeof value === 'function' ? (tagsOf(prototype, name) ?? new Map<unknown, unknown>()) : undefined;
      methods.set(name, tags && { owner, name, has: (tag) => tags.has(tag), get: (tag) => tags.get(tag) as never });
    }
  }
  return [...methods.values()].filter((method) => method !== undefined);
}

/** A subclass in which each of these methods goes through the interceptors at these positions of `interceptorsOf`. */
function subclassOf(
  implementation: Class<unknown>,
  chains: ReadonlyMap<Method, readonly number[]>,
  interceptorsOf: (target: object) => readonly Interceptor[],
): Class<unknown> {
  const subclass = class extends (implementation as Class<object>) {};
  const define = (object: object, name: string, value: unknown): unknown =>
    Object.defineProperty(object, name, { value, writable: true, configurable: true });
  define(subclass, 'name', implementation.name);
  define(subclass.prototype, 'constructor', implementation);
  for (const [method, chain] of chains) {
    define(subclass.prototype, method.name, function (this: object, ...args: unknown[]): unknown {
      const interceptors = interceptorsOf(this);
      const step = (index: number): unknown =>
        index < chain.length
          ? interceptors[chain[index]!]!.invoke({ method, target: this, args, proceed: () => step(index + 1) })
          : (implementation.prototype as Record<string, Body>)[method.name]!.apply(this, args);
      return step(0);
    });
  }
  return subclass;
}

function intercepting(original: Plan, interceptors: readonly Dependency[], chains: ReadonlyMap<Method, readonly number[]>): Plan {
  const held = new WeakMap<object, readonly Interceptor[]>();
  // The interceptors for an object that is not in `held`: one whose constructor calls its own methods, or a copy or proxy of one.
  let latest: readonly Interceptor[] = [];
  const subclass = subclassOf(original.constructs!.implementation, chains, (target) => held.get(target) ?? latest);
  const count = original.dependencies.length;
  return {
    ...original,
    dependencies: [...original.dependencies, ...interceptors],
    build(suppliers, enter) {
      let own: readonly Interceptor[];
      const make = original.build(suppliers.slice(0, count), () => ((latest = own), enter()), subclass);
      return (store) => {
        const mine = (own = suppliers.slice(count, count + interceptors.length).map((supply) => supply(store) as Interceptor));
        const object = make(store) as object;
        held.set(object, mine);
        return object;
      };
    },
  };
}

export interface InterceptionRule {
  readonly matcher: (method: Method) => boolean;
  readonly interceptor: Dependency;
  readonly site?: string | undefined;
}

/** `original`, with the interceptors of the rules that match any method of its class. The first rule is the outermost. */
export function intercepted(original: Plan, rules: readonly InterceptionRule[]): Plan {
  const { constructs } = original;
  if (!constructs) return original;
  const [owner] = constructs.description;
  if (rules.some(({ interceptor }) => interceptor.key === owner)) return original;

  const interceptors: Dependency[] = [];
  const positionOf = (interceptor: Dependency): number => {
    const known = interceptors.findIndex((each) => each.key === interceptor.key);
    return known < 0 ? interceptors.push(interceptor) - 1 : known;
  };
  const chains = new Map<Method, number[]>();
  for (const method of methodsOf(constructs.implementation, owner)) {
    const chain = new Set<number>();
    for (const { matcher, site, interceptor } of rules) {
      try {
        if (matcher(method)) chain.add(positionOf(interceptor));
      } catch (cause) {
        const summary = `the matcher of intercept threw ${describe(cause)} for ${describe(owner)}.${method.name}`;
        return { ...faultPlan(invalidRule(site, summary)), cause };
      }
    }
    if (chain.size) chains.set(method, [...chain]);
  }
  return chains.size ? intercepting(original, interceptors, chains) : original;
}
