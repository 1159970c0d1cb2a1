// Walks the graph from what is asked for, and checks it. No constructor or factory runs here.
import { type Fault, type Problem, type Step, at, problemOf } from '../errors.js';
import { INJECTION_POINT } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { required } from '../keys/optional.js';
import { invalidRule } from '../rules/rule.js';
import { type Scope, Singleton, Transient, mayHold } from '../rules/scope.js';
import { shared } from '../shared.js';
import type { BindingStatement } from './bindings.js';
import type { Agenda, Layer, Tree } from './layer.js';
import { missingBinding } from './missing.js';
import { type Dependency, NONE, type Node, askerOf } from './node.js';
import { resolve } from './resolve.js';

/** A node on the way from a root, and the dependency that led to it. */
interface Visit {
  readonly node: Node;
  readonly dependency: Dependency;
  readonly from: Visit | undefined;
  /** The dependency to follow next. */
  next: number;
  /** The nodes above it that it has been found to need. */
  cycles?: Node[];
}

export interface Linked {
  /** The nodes that had not been checked before, each after those that it holds. */
  readonly fresh: readonly Node[];
  readonly problems: readonly Problem[];
}

const walks = shared('walks', { count: 0 });

/** The line of a chain for `key`, which `dependency` asks for and `node` serves. */
export function stepOf({ key, name, role, mode, site }: Dependency, node?: Node): Step {
  const what = role ?? (name && `${mode === 'inject' ? 'inject in' : 'parameter'} ${name}`);
  const bound = node?.site && `bound${at(node.site)}`;
  return { key: node?.key ?? required(key), note: what ? (site ? `${what}, ${site}` : what) : bound };
}

function stepsTo(visit: Visit | undefined): Step[] {
  const steps: Step[] = [];
  for (; visit; visit = visit.from) steps.push(stepOf(visit.dependency, visit.node));
  return steps.reverse();
}

const isHeld = (dependency: Dependency): boolean => dependency.mode !== 'provider';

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

function clear({ roots, problems }: Agenda): void {
  roots.length = problems.length = 0;
}

class Walk {
  readonly fresh: Node[] = [];
  readonly problems: Problem[] = [];
  private readonly number = ++walks.count;
  /** For each key that is missing, its place among the problems, and the makings of its message. */
  private readonly missing = new Map<Key, [index: number, fault: Fault, steps: Step[], others: string[]]>();
  /** Those of the layers made on demand that it has come to. */
  readonly agendas = new Set<Agenda>();
  private readonly roots: Agenda['roots'] = [];
  private readonly ruleProblems: Problem[] = [];
  private readonly causes = new Set<string>();
  private readonly behindProviders: Visit[] = [];
  /** Set by a key that is too deep: its kind of graph has no end. */
  private endless = false;

  run(tree: Tree): this {
    const { roots, behindProviders } = this;
    // A stack: breadth first, a graph with no end would fill the memory before any key got too deep.
    const later: Visit[] = [];
    for (let root = 0; !this.endless;) {
      // Emptied at once, since a handler may make a request, and so start a walk of its own.
      if (tree.roots.length || tree.problems.length) {
        this.take(tree);
        clear(tree);
      }
      while (behindProviders.length) later.push(behindProviders.pop()!);
      if (later.length) this.descend(later.pop());
      else if (root < roots.length) this.descend(this.follow(...roots[root++]!));
      else break;
    }
    for (const [index, [code, summary, ...advice], steps, others] of this.missing.values()) {
      const also = others.length > 5 ? [...others.slice(0, 5), `and by ${others.length - 5} more`] : others;
      this.problems[index] = problemOf([code, summary, ...also, ...advice], steps);
    }
    this.problems.unshift(...this.ruleProblems);
    return this;
  }

  private take({ roots, problems }: Agenda): void {
    for (const root of roots) this.roots.push(root);
    this.ruleProblems.push(...problems);
  }

  private report(fault: Fault, visit: Visit | undefined, ...more: Step[]): void {
    // One fault is one problem, however many types its template is met with, or forms its collection is asked for in.
    const [code, , ...places] = fault;
    const node = visit?.node;
    const cause = code.startsWith('duplicate')
      ? places.join()
      : node?.origin === 'open-generic' && [code, node.site, node.key.name, more[more.length - 1]?.key.name].join();
    if (cause && this.causes.has(cause)) return;
    if (cause) this.causes.add(cause);
    this.problems.push(problemOf(fault, [...stepsTo(visit), ...more]));
  }

  private follow(layer: Layer, dependency: Dependency, from?: Visit, known?: Node): Visit | undefined {
    const { key } = dependency;
    if (key.open && from && !from.node.placeholder && !dependency.node) {
      this.report(
        [
          'free-type-parameter',
          `${from.node.key} needs ${key}, whose type parameter has no value there`,
          'Use each variable of a forAll in the bound key, and give a base class type arguments that can be substituted.',
        ],
        from,
        stepOf(dependency),
      );
      return undefined;
    }
    const node = known ?? resolve(layer, dependency, from && askerOf(from.node, dependency));
    if (node) return { node, dependency, from, next: 0 };
    // A template is checked as far as it can be without its types: another template may yet serve this one.
    if (key.open) return undefined;

    const step = stepOf(dependency);
    const earlier = this.missing.get(step.key);
    if (!earlier)
      this.missing.set(step.key, [
        this.problems.length++,
        missingBinding(step.key, dependency.from ?? layer),
        [...stepsTo(from), step],
        [],
      ]);
    else if (from) earlier[3].push(`Also needed by ${from.node.key}${step.note ? `: ${step.note}` : ''}`);
    return undefined;
  }

  /** Depth first, with no recursion, so that a long chain can't overflow the stack. */
  private descend(start: Visit | undefined): void {
    if (!start || !this.enter(start)) return;
    for (let visit = start; !this.endless;) {
      const { node } = visit;
      const index = visit.next++;
      const dependency = node.plan.dependencies[index];
      if (!dependency) {
        this.leave(visit);
        if (visit === start) return;
        visit = visit.from!;
        continue;
      }
      const next = this.follow(node.layer, dependency, visit, node.targets[index]);
      if (!next) continue;
      node.targets[index] = next.node;
      if (!isHeld(dependency)) this.behindProviders.push(next);
      else if (this.enter(next)) visit = next;
      else if (next.node.walk === -this.number) {
        // Without the edge that closes a cycle, whatever follows the targets comes to an end.
        node.targets[index] = undefined as never;
        if (visit.cycles?.includes(next.node)) continue;
        (visit.cycles ??= []).push(next.node);
        this.report(
          ['cycle', `${next.node.key} needs itself`, 'Take one of these as a Provider, and ask it after construction.'],
          next,
        );
      }
    }
  }

  private enter(visit: Visit): boolean {
    const { node } = visit;
    if (node.checked || Math.abs(node.walk) === this.number) return false;
    node.walk = -this.number;
    for (let layer: Layer | undefined = node.layer; layer; layer = layer.parent) {
      const { agenda, tree } = layer;
      if (agenda === tree || this.agendas.has(agenda)) continue;
      this.agendas.add(agenda);
      this.take(agenda);
    }
    const { fault } = node.plan;
    if (!fault || (node.key.open && fault[0] === 'ambiguous-binding')) return true;
    this.report(fault, visit);
    this.endless = fault[0] === 'too-deep';
    return true;
  }

  private leave(visit: Visit): void {
    const { node } = visit;
    const { plan, targets, key, site } = node;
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
      if (dependency.mode === 'link' && target.key !== key) this.checkLink(node, target);
      if (dependency.mode === 'link' && plan.dependencies.length === 1) shareHooks(node, target);
    });

    const { scope } = node;
    if (scope === Transient) {
      const inherited = plan.constructs?.options ?? (plan.dependencies[0]?.mode === 'link' ? targets[0] : undefined);
      const own = (node.onStart && node.onStart !== inherited?.onStart) || (node.onStop && node.onStop !== inherited?.onStop);
      if (own && !plan.fault)
        this.report(
          invalidRule(
            site,
            `${key} has a hook but no scope, so the hook would never run`,
            'Add .in(Singleton), or another scope.',
          ),
          visit,
        );
    } else {
      if (node.contextual)
        this.report(
          invalidRule(site, `${key} asks for InjectionPoint, but is shared in ${scope.name}`, 'Drop its scope.'),
          visit,
        );
      for (const held of holds) {
        if (mayHold(scope, held)) continue;
        const [steps, captive] = stepsToHeld(node, held);
        const advice = `Take Provider<${steps[0]!.key}>, or give ${key} a scope that lies within ${held.name}.`;
        this.report(
          ['captive-dependency', `${key} in ${scope.name} would outlive ${captive.key} in ${held.name}`, advice],
          visit,
          ...steps,
        );
      }
      node.contextual = false;
    }
    node.holds = scope === Transient ? holds : scope === Singleton ? NONE : [scope];
    node.walk = this.number;
    this.fresh.push(node);
  }

  /** A link has no dependencies of its own, so a binding for it as a consumer would be passed over in silence. */
  private checkLink(link: Node, target: Node): void {
    if (link.asker || !link.layer.contextual) return;
    for (const { consumer, provides, site } of link.layer.statements as BindingStatement[]) {
      if (consumer !== link.key) continue;
      this.report(
        invalidRule(
          site,
          `${provides} is bound for ${consumer}, which only links to ${target.key}`,
          `Write for<${target.key}>().`,
        ),
        undefined,
        { key: provides },
      );
    }
  }
}

/** Checks all that the tree's layers have required since the last time, and all that it reaches. */
export function link(tree: Tree): Linked {
  const walk = new Walk().run(tree);
  const { problems } = walk;
  // A request that a handler made meanwhile may have checked some of them.
  const fresh = [...new Set(walk.fresh)].filter((node) => !node.checked);
  if (!problems.length) {
    for (const node of fresh) node.checked = true;
    walk.agendas.forEach(clear);
  }
  return { fresh, problems };
}
