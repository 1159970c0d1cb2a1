// The plans that bindings are made of.
import { substitute } from '../composition/substitute.js';
import { type Fault, fail } from '../errors.js';
import type { Provider } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import type { Target } from './catalog.js';
import type { Factory, Injection } from './descriptions.js';
import type { Dependency, Plan } from './model.js';
import type { Scope } from './scope.js';

/** A plan that calls `create` with the value of each dependency. */
export function plan(dependencies: readonly Dependency[], create: (values: any[]) => unknown): Plan {
  return {
    dependencies,
    build: (suppliers, enter) => (store) => {
      const values = suppliers.map((supply) => supply(store));
      enter();
      return create(values);
    },
  };
}

/** A plan that can't work, and says why when it is linked. */
export const faultPlan = (fault: Fault): Plan => ({ ...plan([], () => fail(fault)), fault });

/** A plan that gives a value that was made elsewhere. */
export const valuePlan = (value: unknown): Plan => ({ dependencies: [], build: () => () => value, foreign: true, value });

/** A plan that gives its one dependency as it comes. */
export const passPlan = (dependency: Dependency): Plan => ({ dependencies: [dependency], build: (suppliers) => suppliers[0]! });

export const linkPlan = (key: Key, site: string | undefined, target?: Target): Plan =>
  passPlan({ key, mode: 'link', forwards: true, role: 'its target', site, target });

export const providerPlan = (key: Key, site: string | undefined, target?: Target): Plan =>
  plan([{ key, role: 'its provider', site, target }], ([provider]) => (provider as Provider<unknown>).get());

/** The dependencies that these parameters stand for, with `args` for the type parameters of their class. */
export const dependenciesOf = (injections: readonly Injection[], args: readonly (Key | null)[] = []): Dependency[] =>
  injections.map((each) => ({ key: substitute(each[0], args), name: each[1], site: each[2] }));

/** A plan that calls a function with its parameters injected. */
export const factoryPlan = (factory: Factory<unknown>, parameters: readonly Injection[]): Plan =>
  typeof factory === 'function'
    ? // Unlike an arrow function, a bound one adds no stack frame, which counts in a chain of 1,000 factories.
      plan(dependenciesOf(parameters), Reflect.apply.bind(undefined, factory, undefined))
    : faultPlan(['invalid-rule', `a factory was expected, but the value is ${typeof factory}`, 'Look for a cycle of imports.']);

/** The open scopes, as far as a plan looks into them. */
interface OpenScopes {
  readonly scope: Scope;
  readonly supplied: readonly { readonly key: Key; readonly value: unknown }[];
  nearest(test: (each: OpenScopes) => boolean): OpenScopes | undefined;
}

/** A plan that gives the value which was handed to `openScope`. */
export function suppliedPlan(key: Key, scope: Scope): Plan {
  const build: Plan['build'] = (_suppliers, enter) => (store: OpenScopes) => {
    const supplied = store.nearest((each) => each.scope === scope)!.supplied.find((each) => each.key === key);
    if (supplied) return supplied.value;
    enter();
    fail(
      ['missing-supply', `${scope.name} was opened without ${nameOf(key)}`, `Pass supply<${nameOf(key)}>(value) to openScope.`],
      key,
    );
  };
  return { dependencies: [], build, foreign: true };
}
