// The faults of a request that is made too early, or in the wrong place. The build reports them too, where they are certain.
import type { Fault } from '../errors.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { type Scope, Singleton } from './scope.js';

export const outOfScope = (key: Key, { name }: Scope): Fault => [
  'out-of-scope',
  `${nameOf(key)} lives in ${name}, which is not open here`,
  `Get it from injector.openScope(${name}); or, through a Provider, inside that scope's run().`,
];

export const missingSupply = (key: Key, { name }: Scope): Fault => [
  'missing-supply',
  `${name} was opened without ${nameOf(key)}`,
  `Pass supply<${nameOf(key)}>(value) to openScope.`,
];

export const asyncRequired = (key: Key, scope: Scope): Fault => [
  'async-required',
  `${nameOf(key)} comes from an async factory that has yet to run`,
  `Use getAsync, or take a Promise of it${scope === Singleton ? ', or await injector.start() first' : ''}.`,
];
