// A compiled graph. The build has picked what serves each dependency, so the walk here only makes the nodes that it meets.
import { fail } from '../errors.js';
import { type LinkageCheck, isHeld, linkageOf } from '../graph/linkage.js';
import { type Asker, type Dependency, type Extension, type InjectorOptions, type Layer, Node, askerOf } from '../graph/model.js';
import { linkPlan } from '../graph/plans.js';
import type { Key } from '../keys/key.js';
import { NONE } from '../maps.js';
import { activate } from '../provision/activate.js';
import { slotOf } from '../provision/layer-state.js';
import { servedTo } from '../provision/slots.js';
import type { Slot } from '../scopes/model.js';
import { Transient } from '../scopes/scope.js';
import { missing } from './classes.js';
import type { Foreseen, Found } from './matching.js';
import type { Supplies } from './supplies.js';

/** Gives the node that serves a dependency; or the id of a key that nothing provides. */
export type Edge = ((asker?: Asker) => Node) | string;

export interface CompiledDependency extends Dependency {
  readonly edge?: Edge;
}

/** What can be asked of one injector or private module. */
export interface Served {
  /** By a key's id; or, where a `for` binding serves an `inject`, by the consumer's id, a space and the key's. */
  readonly keys: Readonly<Record<string, Edge>>;
  /** What `has` says, where that is not just whether `keys` has an edge. */
  readonly has?: Readonly<Record<string, boolean>>;
}

export interface CompiledGraph extends Served {
  /** What creation makes ready. */
  readonly roots: readonly (Edge | undefined)[];
  readonly supplies?: Supplies;
  /** The children that may be made of it, each with the site of its call. */
  readonly children?: readonly (readonly [site: string, foreseen: readonly Foreseen[], GraphMaker])[];
  /** For what only run time decides, such as which classes an interceptor's matcher takes. */
  readonly check?: LinkageCheck;
  readonly ignoresCurrent?: boolean;
}

export type GraphMaker = (layer: CompiledLayer, rules: readonly Found[][]) => CompiledGraph;

/** A layer has no statements here, and looks no key up. Provision needs only to know how layers lie within one another. */
export interface CompiledLayer extends Layer {
  served: () => Served;
  graph: CompiledGraph;
  /** What serves each request that has been made, by id. */
  readonly slots: Record<string, Slot | undefined>;
  extensions: Extension[];
}

/** The layer of an injector; or, with `served`, that of a private module in `parent`. */
export function layerIn(
  parent: Layer | undefined,
  served?: () => Served,
  options: InjectorOptions = parent?.options ?? {},
): CompiledLayer {
  const layer = { parent, options, served, slots: {}, nodes: new Map(), extensions: parent?.extensions ?? NONE } as CompiledLayer;
  return Object.assign(layer, { owner: served ? parent!.owner : layer, chain: [...(parent?.chain ?? []), layer] });
}

/** An edge to a node that is made once. */
export function once(create: () => Node): Edge {
  let node: Node | undefined;
  return () => (node ??= create());
}

export const follow = (edge: Edge, asker?: Asker): Node => (typeof edge === 'string' ? missing(edge) : edge(asker));

function targetOf(layer: Layer, { node, edge, key: wanted }: CompiledDependency, asker?: Asker): Node {
  if (node ?? edge) return node ?? follow(edge!, asker);
  const { keys } = (layer as CompiledLayer).served();
  return follow(keys[`${asker?.consumer?.id} ${wanted.id}`] ?? keys[wanted.id] ?? wanted.id, asker);
}

/** Gives each new node that `roots` reach its linkage, and lists them in the linker's order: each after those that it holds. */
export function walk(roots: readonly Node[]): Node[] {
  const visited = new Map<Node, Node[]>();
  const fresh: Node[] = [];
  const behindProviders: Node[] = [];
  const visit = (node: Node): void => {
    const { plan, layer } = node;
    if (visited.has(node) && !node.linkage) fail(['cycle', `${node.key.name} needs itself`], node.key);
    if (node.checked || visited.has(node)) return;
    if (plan.fault) fail(plan.fault, node.key, plan);
    const targets: Node[] = [];
    visited.set(node, targets);
    node.linkage = undefined;
    for (const dependency of plan.dependencies) {
      const target = targetOf(layer, dependency, askerOf(node, dependency));
      targets.push(target);
      if (isHeld(dependency)) visit(target);
      else behindProviders.push(target);
    }
    node.linkage = linkageOf(node, targets, (layer.owner as CompiledLayer).graph.check);
    fresh.push(node);
  };
  for (const later = [...roots].reverse(); later.length; later.push(...behindProviders.splice(0).reverse())) visit(later.pop()!);
  for (const node of fresh) {
    node.checked = true;
    if (node.origin !== 'built-in' || node.scope !== Transient) node.home.nodes.set(node, node);
  }
  return fresh;
}

/** What serves an `inject` call that is not among the dependencies of `asker`, such as one in a helper function. */
export function linkLate(asker: Node, wanted: Key): Slot {
  const { layer } = asker;
  const probe = new Node(asker.key, layer, linkPlan(wanted, undefined));
  probe.asker = askerOf(asker, { key: wanted });
  activate(walk([probe]), layer, linkLate);
  return servedTo(probe, 0, linkLate);
}

/** The slot of `node`, which serves `wanted` in `layer`. */
export function prepare(layer: Layer, wanted: Key, node = targetOf(layer, { key: wanted })): Slot {
  activate(walk([node]), layer, linkLate);
  return slotOf(node);
}
