// The order in which objects start: each after those that it needs. They stop in the reverse order.
import type { CheckedNode } from '../graph/model.js';
import { INJECTOR } from '../keys/built-in.js';
import { lateTargetsOf } from './producer.js';
import type { Kept, Store } from './store.js';

const lateNodesOf = (node: CheckedNode): CheckedNode[] => lateTargetsOf(node).map(([, target]) => target);

/** All that `roots` reach, each after what it reaches, unless they reach one another. */
function postOrder(roots: readonly CheckedNode[], throughProviders: boolean): CheckedNode[] {
  const order: CheckedNode[] = [];
  const seen = new Set<CheckedNode>();
  const stack = roots.map((node): [CheckedNode, boolean] => [node, false]).reverse();
  for (let next; (next = stack.pop());) {
    const [node, done] = next;
    if (done) order.push(node);
    if (seen.has(node)) continue;
    seen.add(node);
    stack.push([node, true]);
    const held = node.targets.filter((_, index) => throughProviders || node.plan.dependencies[index]!.mode !== 'provider');
    for (const target of [...held, ...lateNodesOf(node)].reverse()) stack.push([target, false]);
  }
  return order;
}

/**
 * Finds the drivers: nodes that depend on the `Injector`, directly or not, as a server does. A driver may ask for anything, so it
 * starts last and stops first. `nodes` must list dependencies first.
 */
function drivers(nodes: readonly CheckedNode[]): Set<CheckedNode> {
  const found = new Set<CheckedNode>();
  for (const node of nodes)
    if (node.key.head === INJECTOR || [...node.targets, ...lateNodesOf(node)].some((each) => found.has(each))) found.add(node);
  return found;
}

/** Sorts what `store` keeps, with those of `others` that it needs, dependencies first. The drivers are listed apart. */
export function inOrder(
  store: Store,
  roots: readonly CheckedNode[],
  others: readonly Kept[] = [],
): [rest: Kept[], drivers: Kept[]] {
  const own = [...store.lifecycle.kept.values()];
  if (own.length < 2 && !others.length && (store.scope.opens || !own.length)) return [own, []];
  // The first pass follows providers too. They may form a cycle, so the second pass puts direct dependencies first again.
  const nodes = postOrder(postOrder([...own.map((kept) => kept.node), ...roots], true), false);
  const rank = new Map(nodes.map((node, index) => [node, index]));
  const rankOf = (kept: Kept): number => rank.get(kept.node)!;
  const all = [...others, ...own].filter((kept) => rank.has(kept.node)).sort((a, b) => rankOf(a) - rankOf(b));
  const last = drivers(store.scope.opens ? [] : nodes);
  return [all.filter((kept) => !last.has(kept.node)), all.filter((kept) => last.has(kept.node))];
}
