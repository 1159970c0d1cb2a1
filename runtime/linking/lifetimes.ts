// Checks lifetimes: a singleton must not keep a request's object, and a hook needs a scope to run in.
import { type Fault, type Step, invalidRule } from '../errors.js';
import { type Dependency, NONE, type Node, stepOf } from '../graph/model.js';
import { type Scope, Singleton, Transient, mayHold } from '../graph/scope.js';
import { INJECTION_POINT } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import type { BindingStatement } from '../rules/bindings.js';

/** Hears what is wrong with the node that is being checked. */
export interface Reporter {
  /** Reports under the chain of requesters that led to the node, followed by `steps`. */
  reportAtNode(fault: Fault, steps?: readonly Step[]): void;
  /** Reports the rule for `key`, which is wrong whoever asks. */
  reportAtRule(fault: Fault, key: Key): void;
}

/** Whether a value keeps this dependency. It does not keep what lies behind a `Provider`. */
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

/** After `bind<Db>().to(Pool)`, both nodes give one object. So the node that has a scope runs the hooks of both. */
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

/** `for<Mailer>()` can't apply after `bind<Mailer>().to(Smtp)`: it is Smtp that has the parameters. */
function checkLink(link: Node, target: Node, reporter: Reporter): void {
  if (link.asker || !link.layer.contextual) return;
  for (const { consumer, provides, site } of link.layer.statements as BindingStatement[]) {
    if (consumer !== link.key) continue;
    const summary = `${nameOf(provides)} is bound for ${nameOf(consumer)}, which only links to ${nameOf(target.key)}`;
    reporter.reportAtRule(invalidRule(site, summary, `Write for<${nameOf(target.key)}>().`), provides);
  }
}

function checkTransient({ plan, targets, key, site, onStart, onStop }: Node, reporter: Reporter): void {
  const inherited = plan.constructs?.options ?? (plan.dependencies[0]?.mode === 'link' ? targets[0] : undefined);
  const own = (onStart && onStart !== inherited?.onStart) || (onStop && onStop !== inherited?.onStop);
  if (!own || plan.fault) return;
  reporter.reportAtNode(
    invalidRule(
      site,
      `${nameOf(key)} has a hook but no scope, so the hook would never run`,
      'Add .in(Singleton), or another scope.',
    ),
  );
}

function checkScoped(node: Node, holds: readonly Scope[], reporter: Reporter): void {
  const { key, site, scope } = node;
  if (node.contextual)
    reporter.reportAtNode(
      invalidRule(site, `${nameOf(key)} asks for InjectionPoint, but is shared in ${scope.name}`, 'Drop its scope.'),
    );
  node.contextual = false;
  for (const held of holds) {
    if (mayHold(scope, held)) continue;
    const [steps, captive] = stepsToHeld(node, held);
    const advice = `Take Provider<${nameOf(steps[0]!.key)}>, or give ${nameOf(key)} a scope that lies within ${held.name}.`;
    reporter.reportAtNode(
      ['captive-dependency', `${nameOf(key)} in ${scope.name} would outlive ${nameOf(captive.key)} in ${held.name}`, advice],
      steps,
    );
  }
}

/** Works out which scopes a node holds and whether it is async, and reports a clash. Its targets must have been checked first. */
export function checkLifetime(node: Node, reporter: Reporter): void {
  const { plan, targets } = node;
  let holds: readonly Scope[] = NONE;
  node.async = node.awaits = !!plan.awaited;
  for (let index = 0; index < targets.length; index++) {
    const dependency = plan.dependencies[index]!;
    const target = targets[index];
    if (!target || !isHeld(dependency)) continue;
    if (target.holds !== NONE) holds = [...new Set([...holds, ...target.holds])];
    if (dependency.mode !== 'promise') {
      node.async ||= target.async;
      node.awaits ||= target.awaits && target.scope === Transient;
    }
    node.contextual ||= target.key.head === INJECTION_POINT || (!!dependency.forwards && target.contextual);
    if (dependency.mode === 'link' && target.key !== node.key) checkLink(node, target, reporter);
    if (dependency.mode === 'link' && plan.dependencies.length === 1) shareHooks(node, target);
  }

  const borrowed = node.scope === Transient && !node.contextual && node.borrowsScope?.();
  if (borrowed && holds.every((held) => mayHold(borrowed, held))) node.scope = borrowed;
  const { scope } = node;
  if (scope === Transient) checkTransient(node, reporter);
  else checkScoped(node, holds, reporter);
  node.holds = scope === Transient ? holds : scope === Singleton ? NONE : [scope];
}
