import {
  type ConstructorOf,
  type Dependency,
  type Extension,
  type Plan,
  type Site,
  type Statement,
  defineRule,
  describe,
  faultPlan,
  invalidRule,
  plan,
  withClass,
} from '../extension.js';
import type { Class, Key, Rule } from '../types.js';
import { type MethodTag, tagsOf } from './method-tag.js';
import { checkedAs } from './usage.js';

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

interface Interception extends Statement {
  readonly matcher: (method: Method) => boolean;
  /** Its one dependency is the interceptor, unless it has a fault. */
  readonly plan: Plan;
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

const interceptions: Extension<Interception> = {
  name: 'intercept',

  open({ plan: { fault, dependencies } }, layer) {
    if (fault) layer.report(fault);
    else layer.require(dependencies[0]!);
  },

  revise(original, node) {
    const { constructs } = original;
    if (!constructs) return original;
    const [owner] = constructs.description;
    const rules = node.layer.chain.flatMap((from) =>
      from
        .about(interceptions)
        .flatMap(({ matcher, site, plan: own }) =>
          own.dependencies.map((each) => ({ matcher, site, interceptor: { ...each, from } })),
        ),
    );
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
  },
};

/**
 * Sends each call of a method that `matcher` accepts through an interceptor. It applies to objects that the injector constructs,
 * even to their calls of their own methods. The first rule written is the outermost.
 */
export function intercept(
  matcher: (method: Method) => boolean,
  site?: Site,
): { with(interceptor: Class<Interceptor>, description?: ConstructorOf): Rule } {
  return {
    with(interceptor, description) {
      const needs = withClass(interceptor, description, site, (target) =>
        plan([{ key: target.description[0], target, role: 'interceptor', site }], () => {}),
      );
      return defineRule<Interception>({ extension: interceptions, matcher, site, plan: needs });
    },
  };
}

// The check does not run the matcher. An interceptor adds dependencies, and takes none away.
checkedAs(intercept, { arguments: ['code'], methods: { with: ['class'] } });
