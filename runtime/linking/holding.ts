// What a node takes on from the nodes that it holds, and whether its scope and its hooks agree with that.
import type { Fault, Step } from '../errors.js';
import { INJECTION_POINT } from '../keys/built-in.js';
import { invalidRule } from '../rules/rule.js';
import { type Scope, Singleton, Transient, mayHold } from '../rules/scope.js';
import type { BindingStatement } from './bindings.js';
import { type Dependency, NONE, type Node, stepOf } from './node.js';

/** `steps` go on from the chain that led to the node; or, if `apart`, stand alone. */
type Report = (fault: Fault, steps: readonly Step[], apart?: boolean) => void;

export const isHeld = (dependency: Dependency): boolean => dependency.mode !== 'provider';

/** The steps from `node` down to the object of `scope` that it holds. */
function stepsToHeld(node: Node, scope: Scope): [Step[], Node] {
  const steps: Step[] = [];
  do {
    const { targets, plan } = node;
    const index = plan.dependencies.findIndex((each, at) => isHeld(each) && targets[at]?.holds.includes(scope));
    node = targets[index]!;
    steps.push(stepOf(plan.dependencies[index]!, node));
  } while (node.scope !== scope);
  return [steps, node];
}

/** A link and its target are one object, so a scope that one of them has carries the hooks of both. */
function shareHooks(link: Node, target: Node): void {
  if (target.scope === Transient) {
    link.onStart ??= target.onStart;
    link.onStop ??= target.onStop;
  } else if (link.scope === Transient && (link.onStart || link.onStop)) {
    link.scope = target.scope;
    // So that `start` builds the link, and with it notes the link's own hooks.
    if (link.home === target.home) link.onStart ??= target.onStart;
  }
}

/** A link has no dependencies of its own, so a binding for it as a consumer would be passed over in silence. */
function checkLink(link: Node, target: Node, report: Report): void {
  if (link.asker || !link.layer.contextual) return;
  for (const { consumer, provides, site } of link.layer.statements as BindingStatement[]) {
    if (consumer !== link.key) continue;
    const summary = `${provides} is bound for ${consumer}, which only links to ${target.key}`;
    report(invalidRule(site, summary, `Write for<${target.key}>().`), [{ key: provides }], true);
  }
}

function checkTransient({ plan, targets, key, site, onStart, onStop }: Node, report: Report): void {
  const inherited = plan.constructs?.options ?? (plan.dependencies[0]?.mode === 'link' ? targets[0] : undefined);
  const own = (onStart && onStart !== inherited?.onStart) || (onStop && onStop !== inherited?.onStop);
  if (!own || plan.fault) return;
  report(
    invalidRule(site, `${key} has a hook but no scope, so the hook would never run`, 'Add .in(Singleton), or another scope.'),
    [],
  );
}

function checkScoped(node: Node, holds: readonly Scope[], report: Report): void {
  const { key, site, scope } = node;
  if (node.contextual)
    report(invalidRule(site, `${key} asks for InjectionPoint, but is shared in ${scope.name}`, 'Drop its scope.'), []);
  node.contextual = false;
  for (const held of holds) {
    if (mayHold(scope, held)) continue;
    const [steps, captive] = stepsToHeld(node, held);
    const advice = `Take Provider<${steps[0]!.key}>, or give ${key} a scope that lies within ${held.name}.`;
    report(['captive-dependency', `${key} in ${scope.name} would outlive ${captive.key} in ${held.name}`, advice], steps);
  }
}

/** Fills in, and checks, what follows from a node's targets. They must be settled already. */
export function settle(node: Node, report: Report): void {
  const { plan, targets } = node;
  let holds: readonly Scope[] = NONE;
  node.async = node.awaits = !!plan.awaited;
  plan.dependencies.forEach((dependency, index) => {
    const target = targets[index];
    if (!target || !isHeld(dependency)) return;
    if (target.holds !== NONE) holds = [...new Set([...holds, ...target.holds])];
    if (dependency.mode !== 'promise') {
      node.async ||= target.async;
      node.awaits ||= target.awaits && target.scope === Transient;
    }
    node.contextual ||= target.key.head === INJECTION_POINT || (!!dependency.forwards && target.contextual);
    if (dependency.mode === 'link' && target.key !== node.key) checkLink(node, target, report);
    if (dependency.mode === 'link' && plan.dependencies.length === 1) shareHooks(node, target);
  });

  const { scope } = node;
  if (scope === Transient) checkTransient(node, report);
  else checkScoped(node, holds, report);
  node.holds = scope === Transient ? holds : scope === Singleton ? NONE : [scope];
}
