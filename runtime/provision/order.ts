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

/** Of `nodes`, which come after what they reach, those that reach the `Injector`. Such a driver, a server for one, may ask for anything. */
function drivers(nodes: readonly CheckedNode[]): Set<CheckedNode> {
  const found = new Set<CheckedNode>();
  for (const node of nodes)
    if (node.key.head === INJECTOR || [...node.targets, ...lateNodesOf(node)].some((each) => found.has(each))) found.add(node);
  return found;
}

/** What `store` keeps, and what it needs of `others`, dependencies first: the rest, and then the drivers. */
export function inOrder(
  store: Store,
  roots: readonly CheckedNode[],
  others: readonly Kept[] = [],
): [rest: Kept[], drivers: Kept[]] {
  const own = [...store.lifecycle.kept.values()];
  if (own.length < 2 && !others.length && (store.scope.opens || !own.length)) return [own, []];
  // Providers count, as far as they can: the second pass mends what a cycle through one put out of order.
  const nodes = postOrder(postOrder([...own.map((kept) => kept.node), ...roots], true), false);
  const rank = new Map(nodes.map((node, index) => [node, index]));
  const rankOf = (kept: Kept): number => rank.get(kept.node)!;
  const all = [...others, ...own].filter((kept) => rank.has(kept.node)).sort((a, b) => rankOf(a) - rankOf(b));
  const last = drivers(store.scope.opens ? [] : nodes);
  return [all.filter((kept) => !last.has(kept.node)), all.filter((kept) => last.has(kept.node))];
}
