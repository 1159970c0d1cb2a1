// The methods of a compiled injector, in groups. A bundle has only those that the program may call.
import type { Factory, Injection } from '../graph/descriptions.js';
import { dependenciesOf } from '../graph/plans.js';
import type { Key } from '../keys/key.js';
import { startInjector } from '../provision/base-injector.js';
import { call, membersOf } from '../provision/calls.js';
import { openScope, supplyTo } from '../provision/opening.js';
import { requestAsync } from '../scopes/async.js';
import { followScopes } from '../scopes/current-scope.js';
import { ASYNC_DISPOSE } from '../scopes/disposers.js';
import { behind } from '../scopes/home.js';
import type { Supplied } from '../scopes/model.js';
import type { Scope } from '../scopes/scope.js';
import { dispose } from '../scopes/stop.js';
import { readFull } from './full-rules.js';
import { type CompiledLayer, layerIn } from './graph.js';
import { type CompiledInjector, create, idOf } from './injector.js';
import { rulesIn, tryMatch, unforeseen } from './matching.js';

type Methods = Record<string | symbol, (this: CompiledInjector, ...args: any[]) => unknown>;

export const hasMethods = (): Methods => ({
  has(subject: unknown, given?: unknown) {
    const { keys, has } = (this.open() as CompiledLayer).served();
    const id = idOf(subject, given);
    return has?.[id] ?? typeof keys[id] === 'function';
  },
});

export const asyncMethods = (): Methods => ({
  getAsync(subject: unknown, given?: unknown) {
    try {
      return requestAsync(this.slotOf(idOf(subject, given)), this);
    } catch (error) {
      return Promise.reject(error as Error);
    }
  },
});

export const callMethods = (): Methods => ({
  call(fn: Factory<unknown>, parameters: readonly Injection[]) {
    return call(this, dependenciesOf(parameters), (values) => fn(...values));
  },
  injectMembers(target: object) {
    call(this, ...membersOf(target));
    return target;
  },
});

export const childMethods = (): Methods => ({
  child(module: unknown, site = '') {
    const layer = this.open() as CompiledLayer;
    const { children = [] } = layer.graph ?? {};
    // Code that the build could not place, such as a library's, may make any of them.
    const there = children.filter(([own]) => own === site);
    for (const [, foreseen, make] of there.length ? there : children) {
      const rules = tryMatch(module, foreseen, readFull);
      if (typeof rules !== 'string') return create(layerIn(layer), make, rules, this);
    }
    return unforeseen(`a child with these rules${site && ` at ${site}`}`);
  },
  contentOf: (module: unknown) => rulesIn(module, readFull),
});

export const scopeMethods = (): Methods => ({
  openScope(scope: Scope, ...values: Supplied[]) {
    return openScope(this, scope, values);
  },
  supply(...values: Supplied[]) {
    supplyTo(this, values);
  },
});

export const runMethods = (): Methods => ({
  run(fn: () => unknown) {
    this.open();
    return followScopes().run(this, fn);
  },
});

export const startMethods = (): Methods => ({
  start() {
    return startInjector(this);
  },
});

function disposeIt(this: CompiledInjector): Promise<void> {
  return dispose(behind(this));
}

export const disposeMethods = (): Methods => ({ dispose: disposeIt, [ASYNC_DISPOSE]: disposeIt });

/** Stands for `supply`. */
export const supply = (value: unknown, key: Key): Supplied => ({ key, value });
