import { canonical } from '../composition/optional.js';
import { invalidRule, notTransformed } from '../errors.js';
import { type Target, targetOf, untraceable } from '../graph/catalog.js';
import { classPlan } from '../graph/class-plan.js';
import type { Class, Factory } from '../graph/descriptions.js';
import type { ConstructorOf, Explicit, ParametersOf, Reified, Site } from '../graph/markers.js';
import type { Plan } from '../graph/model.js';
import { factoryPlan, faultPlan, linkPlan, providerPlan, suppliedPlan, valuePlan } from '../graph/plans.js';
import type { Scope } from '../graph/scope.js';
import type { Provider } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { type BindingStatement, bindings, contextualKey } from './bindings.js';
import { given } from './key-of.js';
import { type Rule, STATEMENTS, invalid } from './rule.js';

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
  /** Gives the value that was passed to `openScope(scope, supply(value))`. */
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

type Subject = Omit<BindingStatement, 'plan'>;

/** Merges without a spread. In V8, `{ ...base, more }` gives each result its own hidden class, which slows all that reads it. */
const merge = <A, B>(base: A, changes: B): A & B => Object.assign({}, base, changes);

class Bound {
  readonly [STATEMENTS]: readonly [BindingStatement];

  constructor(statement: BindingStatement) {
    this[STATEMENTS] = [statement];
  }

  private with(changes: Partial<BindingStatement>): Bound {
    return new Bound(merge(this[STATEMENTS][0], changes));
  }

  in(scope: Scope): Bound {
    // `null` stands for a scope that was not there, as happens in a cycle of imports.
    return this.with({ scope: scope ?? null });
  }

  eager(): Bound {
    return this.with({ eager: true });
  }

  asDefault(): Bound {
    return this.with({ yields: true });
  }

  for(consumer?: Key): Bound {
    const { provides } = this[STATEMENTS][0];
    // The binding of a class that can't be traced has no key, and only reports that.
    return provides ? this.with({ consumer, key: contextualKey(canonical(provides), given(consumer, 'for')) }) : this;
  }

  order(position: number): Bound {
    return this.with({ position });
  }

  onStart(onStart: (value: unknown) => unknown): Bound {
    return this.with({ onStart });
  }

  onStop(onStop: (value: unknown) => unknown): Bound {
    return this.with({ onStop });
  }
}

/** Calls `use` with what is known of a class, to make a plan of it. If too little is known, it gives a plan that reports why. */
export function withClass(
  implementation: Class<unknown>,
  description: ConstructorOf | undefined,
  site: string | undefined,
  use: (target: Target) => Plan,
): Plan {
  if (description === undefined) notTransformed('a rule');
  const target = targetOf(implementation, description);
  return target ? use(target) : faultPlan(invalidRule(site, ...untraceable(implementation, description)));
}

class Targets {
  constructor(private readonly subject: Subject) {}

  /** Reports a `bind<T>()` with no target, if a cast or plain JavaScript lets one reach an injector. */
  get [STATEMENTS](): unknown {
    const { provides, site } = this.subject;
    const advice = 'Finish it with to, toValue, toFactory or their kin.';
    return [invalid(invalidRule(site, `the binding of ${nameOf(provides)} has no target`, advice))];
  }

  private bound(plan: Plan, rest?: Partial<BindingStatement>): Bound {
    return new Bound(merge(this.subject, { plan, ...rest }));
  }

  to(target?: Class<unknown> | Key, description?: ConstructorOf): Bound {
    const { site } = this.subject;
    if (typeof target !== 'function' && description === undefined) return this.bound(linkPlan(given(target, 'to'), site));
    return this.bound(
      withClass(target as Class<unknown>, description, site, (each) => linkPlan(each.description[0], site, each)),
    );
  }

  toConstructor(implementation: Class<unknown>, description?: ConstructorOf): Bound {
    return this.bound(withClass(implementation, description, this.subject.site, classPlan));
  }

  toValue(value: unknown): Bound {
    return this.bound(valuePlan(value));
  }

  toFactory(factory: Factory<unknown>, parameters?: ParametersOf): Bound {
    return this.bound(factoryPlan(factory, parameters ?? notTransformed('toFactory')));
  }

  toAsyncFactory(factory: Factory<unknown>, parameters?: ParametersOf): Bound {
    return this.bound({ ...factoryPlan(factory, parameters ?? notTransformed('toAsyncFactory')), awaited: true });
  }

  toProvider(provider: Class<unknown>, description?: ConstructorOf): Bound {
    const { site } = this.subject;
    return this.bound(withClass(provider, description, site, (each) => providerPlan(each.description[0], site, each)));
  }

  suppliedBy(scope: Scope): Bound {
    return this.bound(suppliedPlan(this.subject.provides, scope), { scope: scope ?? null, supplied: scope ?? null });
  }
}

/** Starts a rule of your extension, which users finish as they do `bind<T>()`. That adds a `plan` to `subject`. */
export function unbound<T, S extends BindingStatement = BindingStatement>(subject: Omit<S, 'plan'>): Unbound<T> {
  return new Targets(subject) as unknown as Unbound<T>;
}

const subjectOf = (provides: Key, site: string | undefined): Subject => ({
  extension: bindings,
  key: canonical(provides),
  provides,
  site,
});

/** Binds a class to itself. It need not be `@injectable()`. */
export function bind<T>(implementation: Class<T>, description?: ConstructorOf, site?: Site, key?: Explicit<T>): Binding<T>;
/** Starts a binding of `T`. Finish it with `to`, `toValue`, `toFactory` or another method of `Unbound`. */
export function bind<T>(key?: Reified<T>, site?: Site): Unbound<T>;
export function bind(subject?: Class<unknown> | Key, second?: ConstructorOf | Site, site?: Site, key?: Key): unknown {
  if (typeof subject !== 'function' && typeof second !== 'object') return new Targets(subjectOf(given(subject, 'bind'), second));
  if (second === undefined) notTransformed('bind');
  const target = targetOf(subject as Class<unknown>, second as ConstructorOf);
  if (!target) return new Bound(invalid(invalidRule(site, ...untraceable(subject, second))) as never);
  const own = target.description[0];
  const provides = key ?? own;
  return new Bound({ extension: bindings, key: canonical(provides), provides, site, plan: linkPlan(own, site, target) });
}

/** Binds the factory's return type to the factory. It is short for `bind<T>().toFactory(factory)`. */
export function provide<T>(factory: Factory<T>, parameters?: ParametersOf, key?: Reified<T>, site?: Site): Binding<T> {
  return bind(given(key, 'provide'), site).toFactory(factory, parameters);
}
