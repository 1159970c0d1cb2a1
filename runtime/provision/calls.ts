// Injection into what is not bound: a function that is called, and an object that was built elsewhere.
import { intern } from '../composition/intern.js';
import { marked } from '../graph/catalog.js';
import { bodiesOf, injectedMethods } from '../graph/class-plan.js';
import { type Dependency, Node } from '../graph/model.js';
import { plan } from '../graph/plans.js';
import { NOBODY } from '../linking/built-ins.js';
import { request } from '../scopes/requests.js';
import type { BaseInjector } from './base-injector.js';
import { callMethods } from './build.js';

/** @internal Calls `fn` with these dependencies, and with `inject` at work. What `fn` throws is the caller's own, and is not wrapped. */
export function call<R>(injector: BaseInjector, dependencies: readonly Dependency[], fn: (values: unknown[]) => R): R {
  let outcome!: () => R;
  const attempt = (values: unknown[]): void => {
    try {
      const result = fn(values);
      outcome = () => result;
    } catch (error) {
      outcome = () => {
        throw error;
      };
    }
  };
  const node = new Node(intern('primitive', 'typekey#call', 'a call'), injector.open(), plan(dependencies, attempt));
  node.asker = NOBODY;
  request(injector.prepare(node.key, node), injector);
  return outcome();
}

/** What the `@injected()` methods of `object` need, and how to call them with it. */
export function membersOf(object: object): [readonly Dependency[], (values: unknown[]) => void] {
  const [dependencies, methods] = injectedMethods(bodiesOf(object), marked.get(object.constructor)?.description);
  return [dependencies, (values) => callMethods(object, methods, values)];
}
