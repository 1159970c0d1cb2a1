// Checks lifetimes: a singleton must not keep a request's object, and a hook needs a scope.
import { type Fault, type Step, invalidRule } from '../errors.js';
import { type LinkageCheck, isHeld } from '../graph/linkage.js';
import { type Node, classHooksOf } from '../graph/model.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { type Scope, Transient, mayHold } from '../scopes/scope.js';
import { stepOf } from '../steps.js';
import type { BindingStatement } from './bindings.js';

/** Hears what is wrong with the node that is being checked. */
export interface Reporter {
  /** Reports under the chain of requesters that led to the node, followed by `steps`. */
  reportAtNode(fault: Fault, steps?: readonly Step[]): void;
  /** Reports the rule for `key`, which is wrong whoever asks. */
  reportAtRule(fault: Fault, key: Key): void;
}

/** The steps from `node`, whose targets these are, down to the object of `scope` that it holds. */
function stepsToHeld(node: Node, targets: readonly Node[], scope: Scope): Step[] {
  const steps: Step[] = [];
  do {
    const { dependencies } = node.plan;
    const index = dependencies.findIndex((each, at) => isHeld(each) && targets[at]?.linkage!.holds.includes(scope));
    node = targets[index]!;
    ({ targets } = node.linkage!);
    steps.push(stepOf(dependencies[index]!, node));
  } while (node.linkage!.scope !== scope);
  return steps;
}

/** `for<Mailer>()` can't apply after `bind<Mailer>().to(Smtp)`: it is Smtp that has the parameters. */
function checkLink(link: Node, target: Node, reporter: Reporter): void {
  if (link.asker || !link.layer.contextual || target.key === link.key) return;
  for (const { consumer, provides, site } of link.layer.statements as BindingStatement[]) {
    if (consumer !== link.key) continue;
    const summary = `${nameOf(provides)} is bound for ${nameOf(consumer)}, which only links to ${nameOf(target.key)}`;
    reporter.reportAtRule(invalidRule(site, summary, `Write for<${nameOf(target.key)}>().`), provides);
  }
}

/** A class's hooks may go unused, since another binding may give it a scope. A binding's own may not. */
function checkTransient({ plan, key, site, onStart, onStop }: Node, reporter: Reporter): void {
  const inherited = classHooksOf(plan);
  if (plan.fault || (onStart === inherited?.onStart && onStop === inherited?.onStop)) return;
  const summary = `${nameOf(key)} has a hook but no scope, so the hook would never run`;
  reporter.reportAtNode(invalidRule(site, summary, 'Add .in(Singleton), or another scope.'));
}

function checkHeld(node: Node, targets: readonly Node[], scope: Scope, held: Scope, reporter: Reporter): void {
  if (mayHold(scope, held)) return;
  const steps = stepsToHeld(node, targets, held);
  const [name, first, last] = [node, steps[0], steps[steps.length - 1]].map((each) => nameOf(each!.key));
  const advice = `Take Provider<${first}>, or give ${name} a scope that lies within ${held.name}.`;
  reporter.reportAtNode(['captive-dependency', `${name} in ${scope.name} would outlive ${last} in ${held.name}`, advice], steps);
}

/** The check of each node's linkage, which tells `reporter` what is wrong. */
export const lifetimeCheck =
  (reporter: Reporter): LinkageCheck =>
  (node, targets, scope, holds, contextual) => {
    const { plan, key, site } = node;
    for (let index = 0; index < targets.length; index++)
      if (plan.dependencies[index]!.mode === 'link' && targets[index]) checkLink(node, targets[index]!, reporter);
    if (scope === Transient) return checkTransient(node, reporter);
    if (contextual)
      reporter.reportAtNode(
        invalidRule(site, `${nameOf(key)} asks for InjectionPoint, but is shared in ${scope.name}`, 'Drop its scope.'),
      );
    for (const held of holds) checkHeld(node, targets, scope, held, reporter);
  };
