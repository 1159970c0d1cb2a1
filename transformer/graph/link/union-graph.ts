// The graphs of all of an injector's scenarios, laid over one another. Each edge says under which conditions it is there.
import type { Node } from '../../../runtime/graph/model.js';
import type { Key } from '../../../runtime/keys/key.js';
import { isHeld } from '../../../runtime/graph/linkage.js';
import { remember } from '../../../runtime/maps.js';
import { Singleton, Transient } from '../../../runtime/scopes/scope.js';
import { type Assignment, type Guard, and, not, or } from '../choice.js';
import { idOf } from '../values/model.js';
import type { Link } from './link.js';
import { recipeAt } from './real-rules.js';
import type { RuleIndex } from './rule-index.js';

/** The nodes that stand for one rule and one key, in any scenario. One without a `node` is where a request begins. */
export class Vertex {
  /** The keys that it looks up. */
  readonly keys = new Set<Key | undefined>();
  readonly held = new Map<Vertex, Guard>();
  readonly deferred = new Map<Vertex, Guard>();
  readonly holders = new Set<Vertex>();

  /** `layer` is the name of its private module, if it is in one. */
  constructor(
    readonly node?: Node,
    readonly layer?: string | undefined,
  ) {}
}

/** A node, and those that one look-up gives with it: what it wraps, and its elements. Each with whether it is held. */
function withInnerNodes(node: Node): Map<Node, boolean> {
  const nodes = new Map([[node, true]]);
  for (const [{ plan, targets }, held] of nodes)
    plan.dependencies.forEach((each, index) => each.node && targets[index] && nodes.set(targets[index], held && isHeld(each)));
  return nodes;
}

/** What a node passes on to those that hold it, and that they may be at fault for. */
const traitsOf = ({ scope, plan }: Node): unknown[] =>
  [scope !== Transient && scope !== Singleton && scope, plan.awaited && 'async', plan.kind === 'point' && 'point'].filter(
    Boolean,
  );

/** Passes guards along edges until none grows. */
function spread(
  start: Map<Vertex, Guard>,
  next: (vertex: Vertex, guard: Guard) => Iterable<readonly [Vertex, Guard]>,
): Map<Vertex, Guard> {
  const pending = new Set(start.keys());
  for (const vertex of pending) {
    pending.delete(vertex);
    for (const [other, guard] of next(vertex, start.get(vertex)!)) {
      const before = start.get(other) ?? false;
      const after = or(before, guard);
      if (after === before) continue;
      pending.add(other);
      start.set(other, after);
    }
  }
  return start;
}

export class UnionGraph {
  private readonly vertices = new Map<string, Vertex>();
  private readonly added = new WeakSet<Node>();
  /** For each trait, where each vertex holds a node that has it. */
  private holding: Map<Vertex, Guard>[] | undefined;

  /** With no `rules`, there are no conditions. */
  constructor(private readonly rules: RuleIndex | undefined) {}

  /** Adds the graph that one scenario has from `start`. */
  add(start: Vertex, roots: readonly (readonly [Key, Node])[], link: Link, assignment: Assignment): void {
    const pending: [Vertex, Key, Node | undefined, boolean][] = roots.map(([key, node]) => [start, key, node, true]);
    for (const [from, key, target, isKept] of pending) {
      from.keys.add(key);
      const variant = this.rules?.variantUnder(assignment, key) ?? true;
      for (const [node, held] of target ? withInnerNodes(target) : []) {
        const vertex = this.vertexOf(node, link);
        const edges = held && isKept ? from.held : from.deferred;
        // A collection has the site of its first element, and is there without that one too.
        const own = node.plan.dependencies.some(({ role }) => role === 'element') || (this.rules?.guardAt(node.site) ?? true);
        edges.set(vertex, or(edges.get(vertex) ?? false, and(variant, own)));
        if (edges === from.held && from.node) vertex.holders.add(from);
        if (this.added.has(node)) continue;
        this.added.add(node);
        this.holding = undefined;
        node.plan.dependencies.forEach(
          (each, index) => each.node ?? pending.push([vertex, each.key, node.targets[index], isHeld(each)]),
        );
      }
    }
  }

  private vertexOf(node: Node, { nameOf }: Link): Vertex {
    const { key, layer, site, scope, origin, asker, plan } = node;
    const name = [key, recipeAt(site), scope, origin, plan.kind, plan.constructs?.implementation, asker?.consumer, asker?.alias]
      .map(idOf)
      .join();
    return remember(this.vertices, `${name} ${layer.owner.chain.length} ${nameOf(layer)}`, () => new Vertex(node, nameOf(layer)));
  }

  /** Where each vertex is reached from `start`, which is reached in `context`; but not where `known` has it already. */
  reachedFrom(start: Vertex, context: Guard, known?: ReadonlyMap<Vertex, Guard>): Map<Vertex, Guard> {
    return spread(new Map([[start, context]]), ({ held, deferred }, guard) =>
      [...held, ...deferred].map(([target, own]) => [target, and(guard, own, not(known?.get(target) ?? false))] as const),
    );
  }

  /** Where each vertex holds one of `goals`: directly, or through those that `passesOn`. */
  private whereHolding(goals: readonly Vertex[], passesOn: (vertex: Vertex) => boolean): Map<Vertex, Guard> {
    const holdersOf = (vertex: Vertex, guard: Guard): [Vertex, Guard][] =>
      [...vertex.holders].map((each) => [each, and(each.held.get(vertex)!, guard)]);
    const start = new Map<Vertex, Guard>();
    for (const [holder, guard] of goals.flatMap((each) => holdersOf(each, true)))
      start.set(holder, or(start.get(holder) ?? false, guard));
    return spread(start, (vertex, guard) => (passesOn(vertex) ? holdersOf(vertex, guard) : []));
  }

  /** The conditions under which a fault may lie along a path: a vertex holds something short-lived or async, or holds itself. */
  pathsToTry(reached: ReadonlyMap<Vertex, Guard>): Guard[] {
    const all = [...this.vertices.values()];
    const traits = this.holding ? [] : [...new Set(all.flatMap(({ node }) => traitsOf(node!)))];
    this.holding ??= traits.map((trait) => {
      const goals = all.filter(({ node }) => traitsOf(node!).includes(trait));
      const holding = this.whereHolding(goals, ({ node }) => trait === 'async' || node!.scope === Transient);
      for (const goal of goals) if (trait === 'async') holding.set(goal, true);
      return holding;
    });
    const ways = [...reached].flatMap(([vertex, guard]) => {
      // A request holds what it is given.
      const own = (holding: Map<Vertex, Guard>): Guard =>
        vertex.node
          ? (holding.get(vertex) ?? false)
          : or(...[...vertex.held].map(([target, edge]) => and(edge, holding.get(target) ?? false)));
      return this.holding!.map((each) => and(guard, own(each)));
    });
    return [
      ...ways,
      ...onCycles(reached).map((each) => and(reached.get(each)!, this.whereHolding([each], () => true).get(each) ?? false)),
    ];
  }
}

/** The vertices that are left once each that holds none of the others has been taken away, again and again. */
function onCycles(reached: ReadonlyMap<Vertex, Guard>): Vertex[] {
  const left = new Set([...reached.keys()].filter(({ node }) => node));
  const pending = new Set(left);
  for (const vertex of pending) {
    pending.delete(vertex);
    if (![...vertex.held.keys()].some((each) => left.has(each)) && left.delete(vertex))
      for (const each of vertex.holders) pending.add(each);
  }
  return [...left];
}
