import { fail } from '../errors.js';
import type { AnyClass } from '../graph/descriptions.js';
import type { KeyOfClass, Reified } from '../graph/markers.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { requested } from '../rules/key-of.js';
import { context } from '../scopes/context.js';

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
  // The getter is called from here, and not by the frame: a chain of 1,000 calls has no stack to spare.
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
