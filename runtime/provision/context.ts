// What `inject` reads: which node's code is running, and in which scopes.
import { fail } from '../errors.js';
import type { AnyClass } from '../graph/descriptions.js';
import type { KeyOfClass, Reified } from '../graph/markers.js';
import type { CheckedNode } from '../graph/model.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { injectionContext } from '../process.js';
import { requested } from '../rules/key-of.js';
import type { Supply } from './producer.js';
import type { Store } from './store.js';

/** @internal What the constructor or factory of one node can ask for while it runs. */
export interface Frame {
  readonly node: CheckedNode;
  /** What serves one call of `inject`. */
  supplierOf(key: Key): Supply;
  /** What that call throws, when its supplier has thrown `error`. */
  explain(error: unknown): Error;
  /** The type argument that the class `head` has in the object under construction, if `self` is that object. */
  typeArgument(head: string, index: number, self: object, call?: object): Key | undefined;
}

/** @internal */
interface Context {
  /** A supplier sets this and does not restore it. `run` and `inject` do, since they are the ways in from the user's code. */
  frame: Frame | undefined;
  store: Store | undefined;
}

/** @internal */
export const context = injectionContext as Context;

/**
 * Asks for a `T`: in a field initialiser, a constructor, a factory or `injector.call`, before any `await`.
 * `T | undefined` makes it optional.
 */
export function inject<T>(key?: Reified<T>): T;
/** `inject(Clock)` is `inject<Clock>()`. */
export function inject<T>(type: AnyClass<T>, key?: KeyOfClass): T;
export function inject(subject?: unknown, ofClass?: KeyOfClass): unknown {
  const key = typeof subject === 'object' ? (subject as Key) : requested(subject, ofClass, 'inject');
  const { frame } = context;
  if (frame === undefined) refuse(key);
  // The supplier is called from here, and not by the frame: a chain of 1,000 calls has no stack to spare.
  try {
    return frame.supplierOf(key)(context.store!);
  } catch (error) {
    throw frame.explain(error);
  } finally {
    context.frame = frame;
  }
}

function refuse(key: Key): never {
  fail(
    [
      'no-injection-context',
      `inject<${nameOf(key)}>() was called while no injector was building anything`,
      'It works in a field initialiser, a constructor, a factory or injector.call, before any await.',
    ],
    key,
  );
}
