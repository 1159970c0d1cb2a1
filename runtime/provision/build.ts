// The back end: turns each kind of plan into a closure.
import { fail } from '../errors.js';
import type { Class, Supplier } from '../graph/descriptions.js';
import { type MethodCall, type TaggedPlan, builder } from '../graph/plans.js';
import type { Provider } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { missingSupply } from '../scopes/faults.js';
import { lent, openScopeOf } from '../scopes/home.js';
import type { Home } from '../scopes/model.js';
import { lifetimeOf } from '../scopes/lifetime.js';
import type { Scope } from '../scopes/scope.js';
import { injectorFor, stateOf } from './layer-state.js';

/** Calls each method with its share of `values`. */
export function callMethods(object: any, methods: readonly MethodCall[], values: unknown[]): void {
  for (const [name, arity] of methods)
    (object as Record<string, (...args: unknown[]) => unknown>)[name]!(...values.splice(0, arity));
}

/** Passes the values of the first `count` suppliers to `create`. */
const calling =
  (
    suppliers: readonly Supplier[],
    enter: () => void,
    create: (values: unknown[]) => unknown,
    count = suppliers.length,
  ): Supplier =>
  (home) => {
    const values = new Array<unknown>(count);
    for (let index = 0; index < count; index++) values[index] = suppliers[index]!(home);
    enter();
    return create(values);
  };

function suppliedValue(key: Key, scope: Scope, enter: () => void): Supplier {
  return (home: Home) => {
    const { supplied } = home.scope === scope ? home : openScopeOf(home, scope)!;
    for (const each of supplied) if (each.key.id === key.id) return each.value;
    enter();
    fail(missingSupply(key, scope), key);
  };
}

/** The supplier of a plan's values. A plan that constructs a class builds `subclass` in its place, if given. */
export function build(plan: TaggedPlan, suppliers: readonly Supplier[], enter: () => void, subclass?: Class<unknown>): Supplier {
  switch (plan.kind) {
    case 'construct': {
      const { arity, methods } = plan;
      const Built = subclass ?? plan.constructs.implementation;
      const construct = (values: unknown[]): unknown => {
        const object = new Built(...values.splice(0, arity));
        callMethods(object, methods, values);
        return object;
      };
      const count = methods.reduce((sum, method) => sum + method[1], arity);
      // Unlike an arrow function, a bound one adds no stack frame, which counts in a chain of 1,000.
      return calling(suppliers, enter, methods.length ? construct : Reflect.construct.bind(undefined, Built), count);
    }
    case 'call':
      return calling(suppliers, enter, Reflect.apply.bind(undefined, plan.factory, undefined));
    case 'collect':
      return calling(suppliers, enter, plan.create);
    case 'ask':
      return calling(suppliers, enter, ([provider]) => (provider as Provider<unknown>).get());
    case 'link':
    case 'pass':
      return suppliers[0]!;
    case 'value':
    case 'point':
      return () => plan.value;
    case 'supplied':
      return suppliedValue(plan.key, plan.scope, enter);
    case 'injector':
      return (home: Home) => injectorFor(plan.layer, lent(home));
    case 'lifetime':
      return (home: Home) => lifetimeOf(stateOf(plan.layer.owner).injector, lent(home));
    case 'fault':
      return calling([], enter, () => fail(plan.fault));
  }
}

builder.build ??= build;
