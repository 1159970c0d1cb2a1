// Hands values to an open scope.
import { fail } from '../errors.js';
import type { Reified } from '../graph/markers.js';
import { nameOf } from '../keys/print.js';
import { given } from '../rules/key-of.js';
import type { Supplied } from '../scopes/model.js';
import type { Scope } from '../scopes/scope.js';
import type { BaseInjector } from './base-injector.js';

/** Pairs a value with the key of `T`, for an open scope. A `bind<T>().suppliedBy(scope)` then gives that value. */
export function supply<T>(value: T, key?: Reified<T>): Supplied {
  return { key: given(key, 'supply'), value };
}

/** @internal Throws unless `scope` can be opened, and can take all of `values`. `repeatCode` is the code for a key that is there twice. */
export function checkSupplies(
  injector: BaseInjector,
  scope: Scope,
  values: readonly Supplied[],
  repeatCode: string,
  from = 0,
): void {
  injector.open();
  if (!scope?.opens)
    fail([
      'invalid-rule',
      `${scope?.name} is not a scope that can be opened`,
      'Open RequestScope, SessionScope, or one from defineScope.',
    ]);
  for (let index = from; index < values.length; index++) {
    const key = values[index]?.key;
    if (!key) fail(['invalid-rule', 'a scope takes its values from supply(value)']);
    if (values.findIndex((each) => each.key.id === key.id) < index) fail([repeatCode, `${nameOf(key)} is supplied twice`], key);
    // A value that no binding takes would be dropped in silence.
    if (injector.takes(scope, key)) continue;
    const name = nameOf(key);
    const advice = `Add bind<${name}>().suppliedBy(${scope.name}), or name the bound type in supply<T>(value).`;
    fail(['invalid-rule', `${name} is supplied to ${scope.name}, but no binding takes it`, advice], key);
  }
}
