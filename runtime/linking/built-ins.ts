// The nodes that no rule makes.
import { admits } from '../composition/optional.js';
import { type Asker, type Layer, Node, type Plan } from '../graph/model.js';
import { plan, tagged, valuePlan } from '../graph/plans.js';
import { INJECTION_POINT, INJECTOR, KEY, LIFETIME, PROMISE, PROVIDER } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';

/** Gives the `T` of a `Provider<T>` or a `Promise<T>`, and nothing for any other key. */
export const handedOver = (key: Key): Key | undefined =>
  key.head === PROVIDER || key.head === PROMISE ? key.parts[0] : undefined;

/** Who asks, when a request comes from the user's code and not from a node. */
export const NOBODY: Asker = { consumer: undefined, parameter: undefined };

function onBehalf(asker: Asker | undefined, node: Node): Node {
  node.asker = asker ?? NOBODY;
  return node;
}

function builtInPlan(layer: Layer, key: Key): Plan | undefined {
  const { head, parts } = key;
  switch (head) {
    case PROVIDER:
    case PROMISE:
      return tagged({ kind: 'pass', dependencies: [{ key: parts[0]!, mode: head === PROVIDER ? 'provider' : 'promise' }] });
    case KEY:
      return valuePlan(parts[0]);
    case INJECTOR:
      return tagged({ kind: 'injector', dependencies: [], foreign: true, layer });
    case LIFETIME:
      return tagged({ kind: 'lifetime', dependencies: [], foreign: true, layer });
    case INJECTION_POINT:
      // Provision puts each asker's own point in place of this one.
      return tagged({ kind: 'point', dependencies: [], foreign: true, value: { key, ...NOBODY } });
  }
  return undefined;
}

/** The node of `Provider<T>`, `Promise<T>`, `Key<T>`, `Injector`, `Lifetime` or `InjectionPoint`. */
export function builtInNode(layer: Layer, key: Key, asker?: Asker): Node | undefined {
  const made = builtInPlan(layer, key);
  return made && onBehalf(asker, new Node(key, layer, made));
}

const absence = (key: Key): null | undefined => (admits(key, undefined) ? undefined : null);

/** Serves an optional dependency that nothing provides. */
export const absentNode = (layer: Layer, key: Key): Node => new Node(key, layer, valuePlan(absence(key)));

/** Converts between `null` and `undefined`, for when `T | null` is asked for and `T | undefined` is bound, or the reverse. */
export function nullishNode(layer: Layer, key: Key, node: Node, asker: Asker | undefined): Node {
  if (key === node.key) return node;
  const convert = ([value]: unknown[]): unknown =>
    (value === null || value === undefined) && !admits(key, value) ? absence(key) : value;
  return onBehalf(asker, new Node(key, layer, plan([{ key: node.key, mode: 'link', forwards: true, node }], convert)));
}
