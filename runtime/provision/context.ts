// What `inject` reads: which node's code is running, and in which scopes.
import { fail, notTransformed } from '../errors.js';
import type { Key } from '../keys/key.js';
import type { Node } from '../linking/node.js';
import type { Reified } from '../markers.js';
import { shared } from '../shared.js';
import type { Store } from './store.js';

/** A node, as the code that it runs sees it. */
export interface Frame {
  readonly node: Node;
  inject(key: Key): unknown;
  /** The type argument that the class `head` has in the object under construction, if `self` is that object. */
  typeArgument(head: string, index: number, self: object, call?: object): Key | undefined;
}

/** Suppliers set `frame` and never restore it. Whatever calls a supplier from the user's code does that. */
export const context = shared<{ frame: Frame | undefined; store: Store | undefined }>('context', {
  frame: undefined,
  store: undefined,
});

/**
 * Asks for a `T`: in a field initialiser, a constructor, a factory or `injector.call`, before any `await`.
 * `T | undefined` makes it optional.
 */
export function inject<T>(key?: Reified<T>): T {
  const { frame } = context;
  if (key === undefined) notTransformed('inject');
  if (frame === undefined) {
    fail(
      [
        'no-injection-context',
        `inject<${key}>() was called while no injector was building anything`,
        'It works in a field initialiser, a constructor, a factory or injector.call, before any await.',
      ],
      key,
    );
  }
  return frame.inject(key) as T;
}
