// Starting and stopping what a store keeps.
import { InjectionError, type Problem, problemOf } from '../errors.js';
import { INJECTOR } from '../keys/built-in.js';
import { type Node, stepOf } from '../linking/node.js';
import { describe } from './failure.js';
import type { Kept, Store } from './store.js';

const symbols = Symbol as { dispose?: symbol; asyncDispose?: symbol };
/** Where the engine has none, these are the symbols that compilers fall back on. */
export const ASYNC_DISPOSE = symbols.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
const DISPOSE = symbols.dispose ?? Symbol.for('Symbol.dispose');

type Disposer = () => unknown;

function disposerOf(value: unknown): Disposer | undefined {
  const object = value as Record<symbol, unknown> | null | undefined;
  const disposer = object?.[ASYNC_DISPOSE] ?? object?.[DISPOSE];
  return typeof disposer === 'function' ? (disposer as Disposer) : undefined;
}

/** Objects that a store will dispose, or that came from outside: a link or a factory that passes one on does not own it. */
const spokenFor = new WeakSet<object>();

/** Notes that `value` was made elsewhere. */
export function disown(value: unknown): void {
  if (disposerOf(value)) spokenFor.add(value as object);
}

/** Notes a new scoped value, if it has anything to start or to stop. */
export function keep(store: Store, node: Node, value: unknown): void {
  if (disposerOf(value) !== undefined || node.onStart !== undefined || node.onStop !== undefined) track(store, node, value);
}

function track(store: Store, node: Node, value: unknown): void {
  const { onStart, onStop } = node;
  if (node.plan.foreign) disown(value);
  const disposable = disposerOf(value) !== undefined;
  const identity = Object(value) === value ? value : {};
  const known = store.kept?.get(identity);
  if (known) {
    known.nodes.push(node);
    known.onStart = onStart ?? known.onStart;
    known.onStop = onStop ?? known.onStop;
    return;
  }
  // An injector that disposed itself, or one around it, would wait for ever.
  const disposes =
    disposable && !spokenFor.has(value as object) && !store.nearest((each) => each === (value as { store?: Store }).store);
  if (!disposes && !onStart && !onStop) return;
  if (disposes) spokenFor.add(value as object);
  (store.kept ??= new Map()).set(identity, { value, nodes: [node], onStart, onStop, disposes });
  store.updateParent();
}

/** All that `roots` reach, each after what it reaches, unless they reach one another. */
function postOrder(roots: readonly Node[], throughProviders: boolean): Node[] {
  const order: Node[] = [];
  const seen = new Set<Node>();
  const stack = roots.map((node): [Node, boolean] => [node, false]).reverse();
  for (let next; (next = stack.pop());) {
    const [node, done] = next;
    if (done) order.push(node);
    if (seen.has(node)) continue;
    seen.add(node);
    stack.push([node, true]);
    const held = node.targets.filter((_, index) => throughProviders || node.plan.dependencies[index]!.mode !== 'provider');
    for (const target of [...held, ...(node.late?.values() ?? [])].reverse()) stack.push([target, false]);
  }
  return order;
}

/** Of `nodes`, which come after what they reach, those that reach the `Injector`. They may ask for anything. */
function drivers(nodes: readonly Node[]): Set<Node> {
  const found = new Set<Node>();
  for (const node of nodes)
    if (node.key.head === INJECTOR || [...node.targets, ...(node.late?.values() ?? [])].some((each) => found.has(each)))
      found.add(node);
  return found;
}

/** What `store` keeps, and what it needs of `others`, dependencies first: the rest, and then the drivers. */
function inOrder(store: Store, roots: readonly Node[], others: readonly Kept[] = []): [rest: Kept[], drivers: Kept[]] {
  const own = [...(store.kept?.values() ?? [])];
  if (own.length < 2 && !others.length && (store.scope.opens || !own.length)) return [own, []];
  // Providers count, as far as they can: the second pass mends what a cycle through one put out of order.
  const nodes = postOrder(postOrder([...own.map((kept) => kept.nodes[0]!), ...roots], true), false);
  const rank = new Map(nodes.map((node, index) => [node, index]));
  const rankOf = (kept: Kept): number => rank.get(kept.nodes[0]!)!;
  const all = [...others, ...own].filter((kept) => rank.has(kept.nodes[0]!)).sort((a, b) => rankOf(a) - rankOf(b));
  const last = drivers(store.scope.opens ? [] : nodes);
  return [all.filter((kept) => !last.has(kept.nodes[0]!)), all.filter((kept) => last.has(kept.nodes[0]!))];
}

/** A hook that threw, and what it threw. */
export type HookFailure = readonly [Problem, unknown];

function hookFailure({ nodes: [node] }: Kept, doing: string, cause: unknown): HookFailure {
  return [
    problemOf(['hook-failed', `${doing} ${node!.key} threw ${describe(cause)}`], [stepOf({ key: node!.key }, node)]),
    cause,
  ];
}

/** One error for all these failures. The first is its cause. */
export const hooksError = (failures: readonly HookFailure[]): InjectionError =>
  new InjectionError(
    failures.map(([problem]) => problem),
    { cause: failures[0]![1] },
  );

/** Runs each `onStart` that has yet to run: of what `store` keeps, and of what `roots` need from the stores around it. */
export async function startKept(store: Store, roots: readonly Node[]): Promise<void> {
  const outer: Kept[] = [];
  for (let each = store.parent; each; each = each.parent) outer.push(...(each.kept?.values() ?? []));
  // A hook may build more, through a provider.
  for (
    let waiting;
    (waiting = inOrder(store, roots, outer)
      .flat()
      .filter((kept) => kept.onStart && !kept.started)).length;
  ) {
    for (const kept of waiting) {
      if (store.closed) return;
      try {
        await (kept.starting ??= store.during(Promise.resolve().then(() => kept.onStart!(kept.value))));
        kept.started = true;
      } catch (cause) {
        // It may belong to a store around this one, which lives on.
        kept.starting = undefined;
        throw hooksError([hookFailure(kept, 'starting', cause)]);
      }
    }
  }
}

/** Stops these, last first. What a failed or unfinished `start` never started is not stopped. */
async function stop(store: Store, all: Kept[], failures: HookFailure[]): Promise<void> {
  for (const kept of all.reverse()) {
    const { value, onStart, onStop, started, disposes } = kept;
    if (kept.stopped) continue;
    kept.stopped = true;
    try {
      if (onStop && (started || !onStart || !store.starts)) await onStop(value);
      else if (disposes) await disposerOf(value)?.call(value);
    } catch (cause) {
      failures.push(hookFailure(kept, 'stopping', cause));
    }
    if (disposes) spokenFor.delete(value as object);
  }
}

/**
 * Disposes the stores within `store`, then what it keeps, dependents first. Every hook runs; those that threw are
 * added to `failures`. A driver with an `onStop`, such as a server, stops ahead of all that, while requests still work.
 */
export function close(store: Store, failures: HookFailure[]): Promise<void> {
  if (store.closing) return store.closing;
  const first = store.starts ? [] : inOrder(store, [])[1];
  const drains = first.some(({ onStop }) => onStop);
  store.ended = !drains;
  return (store.closing = Promise.resolve().then(async () => {
    if (drains) await stop(store, first, failures);
    store.ended = true;
    while (store.pending?.size) await Promise.allSettled(store.pending.values());
    for (const child of [...(store.children ?? [])].reverse()) await close(child, failures);
    if (store.kept) await stop(store, inOrder(store, []).flat(), failures);
    store.kept = undefined;
    store.updateParent();
  }));
}
