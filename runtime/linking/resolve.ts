// Which node serves a dependency: the order of resolution.
import { canonical, required } from '../composition/optional.js';
import { substitute } from '../composition/substitute.js';
import { faultOf } from '../errors.js';
import { type Target, ifLoaded, isCompiledClass, markedClass, targetOf } from '../graph/catalog.js';
import { classPlan } from '../graph/class-plan.js';
import type { ClassDescription } from '../graph/descriptions.js';
import type { Asker, Dependency, Layer, Node, Plan } from '../graph/model.js';
import { faultPlan, linkPlan, providerPlan } from '../graph/plans.js';
import { INJECTOR } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { append, remember } from '../maps.js';
import { bindingIn, contextualKey, nodeWithSettings } from './bindings.js';
import { absentNode, builtInNode, handedOver, nullishNode } from './built-ins.js';

/** A node that a rule gives, and the layer of that rule. With no node, a sealed layer hides the rule. */
type Found = readonly [node: Node | undefined, layer: Layer];

/** What serves `key` among the rules of `layer`: a binding for the asker first, and an optional one ahead of a required one. */
function ruleIn(layer: Layer, key: Key, base: Key, asker: Asker | undefined): Node | undefined {
  const consumer = layer.contextual ? asker?.consumer : undefined;
  if (base === key && !consumer) return bindingIn(layer, key);
  const general = base === key ? [key] : [canonical(key), base];
  const special = consumer
    ? general.flatMap((one) => [consumer, asker!.alias ?? consumer].map((each) => contextualKey(one, each)))
    : [];
  return [...special, ...general].reduce<Node | undefined>((node, each) => node ?? bindingIn(layer, each), undefined);
}

function findRule(from: Layer, key: Key, asker: Asker | undefined): Found | undefined {
  const base = required(key);
  let seal: Layer | undefined;
  for (let layer: Layer | undefined = from; layer; layer = layer.parent) {
    const node = ruleIn(layer, key, base, asker);
    if (node) return seal ? [undefined, seal] : [node, layer];
    if (layer.sees?.(base) === false) seal ??= layer;
  }
  return undefined;
}

/** Gives `node`, which lives in `home`, inside the wrappers that apply in `layer`, such as those of `decorate`. */
function asSeenFrom(node: Node, home: Layer, layer: Layer): Node {
  return layer.wraps ? wrapped(node, home, layer) : node;
}

function wrapped(node: Node, home: Layer, layer: Layer): Node {
  const outer = layer === home ? node : asSeenFrom(node, home, layer.parent!);
  return layer.once(outer, () => layer.extensions.reduce((inner, extension) => extension.wrap?.(inner, layer) ?? inner, outer));
}

/** How a key that no rule binds is made: by its `ImplementedBy` or `ProvidedBy`, or as an `@injectable()` class. */
function implicitPlan(layer: Layer, key: Key, named: Target | undefined): Plan | undefined {
  const { catalog } = layer.tree;
  const plans = layer.chain[0]!.once(implicitPlan, () => new WeakMap<Key, Plan>());
  const hint = catalog.hints.get(key.head);
  if (hint) {
    const [pattern, ...rest] = hint.description;
    try {
      const description = [substitute(pattern, key.parts), ...rest] as ClassDescription;
      const implementation = ifLoaded(hint.load);
      const planOf = hint.provides ? providerPlan : linkPlan;
      const target = implementation && targetOf(implementation, description);
      return remember(plans, key, () => planOf(description[0], undefined, target));
    } catch (error) {
      return remember(plans, key, () => faultPlan(faultOf(error)));
    }
  }
  const own = markedClass(catalog, key);
  if (!own || isCompiledClass(own)) return undefined;
  // Two installed copies of a class have one key, and a rule that names one of them must get that one.
  if (named && named.implementation !== own.implementation) return undefined;
  return remember(plans, key, () => classPlan(targetOf(own.implementation, [key])!));
}

const standInIn = (layer: Layer, key: Key): Node | undefined =>
  layer.extensions.reduce<Node | undefined>((node, extension) => node ?? extension.standIn?.(key, layer), undefined);

const fallbackIn = (layer: Layer, key: Key): Node | undefined =>
  key.open
    ? undefined
    : layer.extensions.reduce<Node | undefined>((node, extension) => node ?? extension.fallback?.(key, layer), undefined);

/**
 * Whether `start` needs something that `layer` binds, directly or through other unbound classes. An unbound class lives in the
 * outermost layer that it can, so that a parent and its children share one singleton.
 */
function needsLayer(layer: Layer, start: Plan, startKey: Key): boolean {
  const known = layer.once(needsLayer, () => new WeakMap<Plan, boolean>());
  if (known.has(start)) return known.get(start)!;

  const askers = new Map<Plan, Plan[]>();
  const needingLayer: Plan[] = [];
  const pending: [Plan, Key][] = [[start, startKey]];
  known.set(start, false);
  for (let next; (next = pending.pop());) {
    const [plan, consumer] = next;
    for (const dependency of plan.dependencies) {
      let { key } = dependency;
      for (let inner; (inner = handedOver(required(key)));) key = inner;
      const base = required(key);
      const found = findRule(layer, key, { consumer, parameter: undefined });
      const { target } = dependency;
      const needed = found
        ? undefined
        : (implicitPlan(layer, base, target) ?? (target && layer.once(target, () => classPlan(target))));
      const here = found
        ? found[1] === layer
        : base.head === INJECTOR || (!needed && !builtInNode(layer, base) && fallbackIn(layer, base));
      if (here || layer.extensions.some((extension) => extension.alters?.(base, layer)) || (needed && known.get(needed)))
        needingLayer.push(plan);
      if (!needed) continue;
      // Such a graph has no end, and is an error wherever it lives.
      if (needed.fault?.[0] === 'too-deep') {
        layer.cache.delete(needsLayer);
        return false;
      }
      append(askers, needed, plan);
      if (known.has(needed)) continue;
      known.set(needed, false);
      pending.push([needed, base]);
    }
  }
  for (let plan; (plan = needingLayer.pop());) {
    if (!known.get(plan)) needingLayer.push(...(askers.get(plan) ?? []));
    known.set(plan, true);
  }
  return known.get(start)!;
}

/** The node of a key that no rule binds, as `from` sees it. `home` makes it once for each `subject`. */
function justInTime(key: Key, subject: unknown, planOf: () => Plan, home: Layer, from: Layer): Node {
  const node = home.once(subject, () => nodeWithSettings(key, home, planOf(), { origin: 'just-in-time' }, true));
  return asSeenFrom(node, home, from);
}

/** What the first layer from `from` outwards gives, of those whose rules it sees. */
function nearest(from: Layer, key: Key, nodeIn: (layer: Layer, key: Key) => Node | undefined): Node | undefined {
  for (let layer: Layer | undefined = from; layer; layer = layer.parent) {
    const node = nodeIn(layer, key);
    if (node) return asSeenFrom(node, layer, from);
    if (layer.sees?.(key) === false) break;
  }
  return undefined;
}

function implicitNode(from: Layer, key: Key, { target, mode }: Dependency): Node | undefined {
  const standIn = target ? undefined : nearest(from, key, standInIn);
  if (standIn) return standIn;
  const plan = !from.tree.options.explicitBindings || target || mode === 'link' ? implicitPlan(from, key, target) : undefined;
  if (plan) {
    let home = from;
    while (home.parent && !needsLayer(home, plan, key)) home = home.parent;
    return justInTime(key, plan, () => plan, home, from);
  }
  return target ? justInTime(key, target.description, () => classPlan(target), from, from) : nearest(from, key, fallbackIn);
}

/** Finds the node for a dependency, in `layer` or around it. If nothing provides it, optional or not, there is none. */
export function find(layer: Layer, dependency: Dependency, asker?: Asker): Node | undefined {
  const { key } = dependency;
  const base = required(key);
  const builtIn = builtInNode(layer, base, asker);
  if (builtIn) return builtIn;
  const found = findRule(layer, key, asker);
  if (!found) return implicitNode(layer, base, dependency);
  const node = found[0] && asSeenFrom(found[0], found[1], layer);
  return node && base !== key && required(node.key) !== node.key ? nullishNode(layer, key, node, asker) : node;
}

/** Whether anything provides `key`: for a `Provider<T>` or a `Promise<T>`, whether anything provides `T`. */
export function provides(layer: Layer, key: Key, asker?: Asker): boolean {
  const inner = handedOver(required(key));
  if (inner) return required(inner) !== inner || provides(layer, inner, asker);
  // If an optional class's module has not run, say that it is provided. Linking then reports the mistake, and does not give
  // `undefined`.
  return !!find(layer, { key }, asker) || (required(key) !== key && layer.tree.catalog.unloaded.has(required(key).head));
}

/** Most keys are bound in the layer that asks, to a node that nothing wraps. Finding those at once speeds up a cold start. */
export const knownIn = (layer: Layer, { key, node, from = layer }: Dependency): Node | undefined =>
  node ?? (from.contextual || from.wraps || key.form === 'union' ? undefined : (from.cache.get(key) as Node | undefined));

/** The node that serves a dependency. For an optional one that nothing provides, that is a node of `undefined` or `null`. */
export function resolve(layer: Layer, dependency: Dependency, asker?: Asker): Node | undefined {
  const { key, from = layer } = dependency;
  const known = knownIn(layer, dependency);
  if (known) return known;
  return required(key) === key || provides(from, key, asker) ? find(from, dependency, asker) : absentNode(from, key);
}
