// What `inject` reads: which node's code is running, and in which scopes.
import { fail, notTransformed } from '../errors.js';
import type { Key } from '../keys/key.js';
import type { Node } from '../linking/node.js';
import type { Reified } from '../markers.js';
import type { Supplier } from '../rules/descriptions.js';
import { shared } from '../shared.js';
import type { Store } from './store.js';

/** A node, as the code that it runs sees it. */
export interface Frame {
  readonly node: Node;
  /** What serves one call of `inject`. */
  supplierOf(key: Key): Supplier;
  /** What that call throws, when its supplier has thrown `error`. */
  explain(error: unknown): Error;
  /** The type argument that the class `head` has in the object under construction, if `self` is that object. */
  typeArgument(head: string, index: number, self: object, call?: object): Key | undefined;
}

interface Context {
  /** Suppliers set it and never restore it. Whatever calls a supplier from the user's code does that. */
  frame: Frame | undefined;
  store: Store | undefined;
}

export const context = shared<Context>('context', { frame: undefined, store: undefined });

/**
 * Asks for a `T`: in a field initialiser, a constructor, a factory or `injector.call`, before any `await`.
 * `T | undefined` makes it optional.
 */
export function inject<T>(key?: Reified<T>): T {
  const { frame } = context;
  if (key === undefined || frame === undefined) refuse(key);
  // The supplier is called from here, and not by the frame: a chain of 1,000 calls has no stack to spare.
  try {
    return frame.supplierOf(key)(context.store!) as T;
  } catch (error) {
    throw frame.explain(error);
  } finally {
    context.frame = frame;
  }
}

function refuse(key: Key | undefined): never {
  if (key === undefined) notTransformed('inject');
  fail(
    [
      'no-injection-context',
      `inject<${key}>() was called while no injector was building anything`,
      'It works in a field initialiser, a constructor, a factory or injector.call, before any await.',
    ],
    key,
  );
}
