// Works out a node's linkage from those of its targets: its scope and its hooks, what it holds, and whether it is async.
import { NONE } from '../maps.js';
import { type Scope, Singleton, Transient, mayHold } from '../scopes/scope.js';
import type { Dependency, Linkage, Node } from './model.js';

/** Whether a value keeps this dependency. It does not keep what lies behind a `Provider`. */
export const isHeld = (dependency: Dependency): boolean => dependency.mode !== 'provider';

type Keeping = Pick<Linkage, 'scope' | 'onStart' | 'onStop'>;

/** After `bind<Db>().to(Pool)`, both nodes give one object. So the node that has a scope runs the hooks of both. */
function keepingOfLink(link: Node, target: Node): Keeping {
  const { scope, onStart, onStop } = link;
  const inner = target.linkage!;
  if (inner.scope === Transient) return { scope, onStart: onStart ?? inner.onStart, onStop: onStop ?? inner.onStop };
  if (scope !== Transient || !(onStart ?? onStop)) return link;
  // With the target's `onStart`, `start` builds the link, and so notes the link's own hooks.
  return { scope: inner.scope, onStart: onStart ?? (link.home === target.home ? inner.onStart : undefined), onStop };
}

/** @internal Looks at a node of this scope, whose targets hold these scopes. `contextual` is whether they depend on who asks. */
export type LinkageCheck = (
  node: Node,
  targets: readonly Node[],
  scope: Scope,
  holds: readonly Scope[],
  contextual: boolean,
) => void;

/** @internal The linkage of `node`, with these targets. Those that it holds have theirs. */
export function linkageOf(node: Node, targets: readonly Node[], check?: LinkageCheck): Linkage {
  const { plan } = node;
  let holds: readonly Scope[] = NONE;
  let async = !!plan.awaited;
  let awaits = async;
  let contextual = false;
  for (let index = 0; index < targets.length; index++) {
    const dependency = plan.dependencies[index]!;
    const target = targets[index];
    if (!target || !isHeld(dependency)) continue;
    const inner = target.linkage!;
    if (inner.holds !== NONE) holds = [...new Set([...holds, ...inner.holds])];
    if (dependency.mode !== 'promise') {
      async ||= inner.async;
      awaits ||= inner.awaits && inner.scope === Transient;
    }
    contextual ||= target.plan.kind === 'point' || (!!dependency.forwards && inner.contextual);
  }

  const keeping = plan.kind === 'link' && targets[0] ? keepingOfLink(node, targets[0]) : node;
  const borrowed = keeping.scope === Transient && !contextual && node.borrowsScope?.();
  const scope = borrowed && holds.every((held) => mayHold(borrowed, held)) ? borrowed : keeping.scope;
  check?.(node, targets, scope, holds, contextual);
  if (scope !== Transient) {
    contextual = false;
    holds = scope === Singleton ? NONE : [scope];
  }
  return { targets, scope, onStart: keeping.onStart, onStop: keeping.onStop, holds, async, awaits, contextual };
}
