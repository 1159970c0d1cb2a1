// Plans are data: a kind, the dependencies, and what that kind needs. Provision turns them into closures.
import { substitute } from '../composition/substitute.js';
import type { Fault } from '../errors.js';
import type { Key } from '../keys/key.js';
import { planBuilder } from '../process.js';
import type { Scope } from '../scopes/scope.js';
import type { Hooks, Target } from './catalog.js';
import type { Factory, Injection } from './descriptions.js';
import type { Dependency, Layer, Plan } from './model.js';

/** @internal The name of an `@injected()` method, and how many of the dependencies it takes. */
export type MethodCall = readonly [name: string, arity: number];

type Kind =
  /** `new`, with the first `arity` dependencies. The next go to its methods, and the rest are its `inject` calls. */
  | {
      kind: 'construct';
      constructs: Target;
      arity: number;
      methods: readonly MethodCall[];
      hooks: Hooks | undefined;
      /** Whether the class reads its own type arguments. */
      generic: boolean;
    }
  | { kind: 'call'; factory: Factory<unknown> }
  | { kind: 'collect'; create: (values: any[]) => unknown }
  | { kind: 'value' | 'point'; value: unknown }
  | { kind: 'supplied'; key: Key; scope: Scope }
  | { kind: 'injector' | 'lifetime'; layer: Layer }
  | { kind: 'fault'; fault: Fault }
  /** `link` gives its one dependency as its own object. `pass` gives a provider or a promise of it. `ask` calls its `get`. */
  | { kind: 'link' | 'pass' | 'ask' };

type PlanData = Readonly<Kind> & Omit<Plan, 'build'>;

/** @internal One of typekey's own plans, or a copy of one. It means what its kind says for as long as `build` is `ownBuild`. */
export type TaggedPlan = PlanData & Plan & { readonly ownBuild?: Plan['build'] };

/** @internal Provision fills this in. */
export const builder = planBuilder as { build(plan: TaggedPlan, ...args: Parameters<Plan['build']>): ReturnType<Plan['build']> };

/** @internal Gives `data` the `build` that an extension may call. typekey itself goes by the kind. */
export function tagged(data: PlanData): Plan {
  const plan = data as PlanData & { build: Plan['build']; ownBuild: Plan['build'] };
  const build: Plan['build'] = (...args) => builder.build(plan, ...args);
  plan.build = plan.ownBuild = build;
  return plan;
}

/** A plan that calls `create` with the value of each dependency. */
export function plan(dependencies: readonly Dependency[], create: (values: any[]) => unknown): Plan {
  return tagged({ kind: 'collect', dependencies, create });
}

/** A plan that can't work, and says why when it is linked. */
export const faultPlan = (fault: Fault): Plan => tagged({ kind: 'fault', dependencies: [], fault });

/** A plan that gives a value that was made elsewhere. */
export const valuePlan = (value: unknown): Plan => tagged({ kind: 'value', dependencies: [], foreign: true, value });

export const linkPlan = (key: Key, site: string | undefined, target?: Target): Plan =>
  tagged({ kind: 'link', dependencies: [{ key, mode: 'link', forwards: true, role: 'its target', site, target }] });

export const providerPlan = (key: Key, site: string | undefined, target?: Target): Plan =>
  tagged({ kind: 'ask', dependencies: [{ key, role: 'its provider', site, target }] });

/** The dependencies that these parameters stand for, with `args` for the type parameters of their class. */
export const dependenciesOf = (injections: readonly Injection[], args: readonly (Key | null)[] = []): Dependency[] =>
  injections.map((each) => ({ key: substitute(each[0], args), name: each[1], site: each[2] }));

/** @internal A plan that calls `factory`, which gives a promise of the value if `awaited`. */
export const callPlan = (factory: Factory<unknown>, parameters: readonly Injection[], awaited?: boolean): Plan =>
  typeof factory === 'function'
    ? tagged({ kind: 'call', dependencies: dependenciesOf(parameters), factory, awaited })
    : faultPlan(['invalid-rule', `a factory was expected, but the value is ${typeof factory}`, 'Look for a cycle of imports.']);

/** A plan that calls a function with its parameters injected. */
export const factoryPlan = (factory: Factory<unknown>, parameters: readonly Injection[]): Plan => callPlan(factory, parameters);
