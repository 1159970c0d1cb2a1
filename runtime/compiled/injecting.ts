// `inject`, in a compiled application.
import { shortError } from '../errors.js';
import type { Key } from '../keys/key.js';
import { context } from '../scopes/context.js';
import { missing } from './classes.js';
import type { Getter } from './plain.js';

export { context };

/** `inject`, without the code that reads a class or words a long error. A shared helper would cost each link of a chain a stack frame. */
export function injectId(key: Key): unknown {
  const { frame } = context;
  if (!frame)
    throw shortError('no-injection-context', `inject<${key.name}>() was called while no injector was building anything`);
  try {
    return frame.supplierOf(key)(context.store!);
  } catch (error) {
    throw frame.explain(error);
  } finally {
    context.frame = frame;
  }
}

type PlainFrame = Record<string, unknown>;

/** The frame of a class in a plain graph. It has the getter of each `inject` call under `#` and the id of that call's key. */
export function frameOf(getters: Record<string, Getter>): PlainFrame {
  const supplierOf = ({ id }: Key): Getter => getters[`#${id}`] ?? missing(id);
  return Object.assign(getters, { supplierOf, explain: (error: unknown) => error });
}

/** The same, where the graph has scopes. The class's maker sets the frame's `home`. */
export function scopedFrameOf(getters: Record<string, Getter>): PlainFrame {
  const frame = frameOf(Object.fromEntries(Object.entries(getters).map(([name, get]) => [name, () => get(frame['home'])])));
  return frame;
}
