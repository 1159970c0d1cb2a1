// Walks the graph from what is asked for, and checks it. No constructor or factory runs here.
import { type Fault, type Problem, type Step, atMost, noteOf, problemOf } from '../errors.js';
import { isHeld, linkageOf } from '../graph/linkage.js';
import { type Dependency, type Layer, type Node, type PendingChecks, askerOf } from '../graph/model.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { Transient } from '../scopes/scope.js';
import { stepOf } from '../steps.js';
import { type Reporter, lifetimeCheck } from './lifetimes.js';
import { missingBinding } from './missing.js';
import { knownIn, resolve } from './resolve.js';

/** For how many missing keys the rules are searched for near misses. Searching for each would take quadratic time. */
const MOST_SEARCHED = 50;

/** A node on the way from a root, and the dependency that led to it. */
interface Visit {
  readonly node: Node;
  readonly dependency: Dependency;
  readonly from: Visit | undefined;
  /** The nodes that serve the dependencies that have been followed. */
  readonly targets: Node[];
  /** The dependency to follow next. */
  next: number;
  /** The nodes that it closes a cycle with, so that each cycle is reported once. */
  cycles?: Node[];
}

export interface Linked {
  /** The nodes that had not been checked before, each after those that it holds. */
  readonly fresh: readonly Node[];
  /** The nodes that were asked for. */
  readonly roots: readonly Node[];
  readonly problems: readonly Problem[];
}

export const cycleFault = (key: Key): Fault => [
  'cycle',
  `${nameOf(key)} needs itself`,
  'Take one of these as a Provider, and ask it after construction.',
];

function stepsTo(visit: Visit | undefined): Step[] {
  const steps: Step[] = [];
  for (; visit; visit = visit.from) steps.push(stepOf(visit.dependency, visit.node));
  return steps.reverse();
}

function clear({ roots, problems }: PendingChecks): void {
  roots.length = problems.length = 0;
}

class Walk implements Reporter {
  readonly fresh: Node[] = [];
  readonly asked: Node[] = [];
  problems: Problem[] = [];
  /** Each node that the walk has entered: `false` while its dependencies are being walked, and `true` afterwards. */
  private readonly visited = new Map<Node, boolean>();
  /** The visit whose node is being checked. */
  private leaving: Visit | undefined;
  /** For each key that is missing, its place among the problems, and the makings of its message. */
  private readonly missing = new Map<Key, [index: number, fault: Fault, steps: Step[], others: string[]]>();
  /** The pending checks of each layer that was made on demand, as by `onMissing`, and that the walk has entered. */
  readonly onDemand = new Set<PendingChecks>();
  private readonly roots: PendingChecks['roots'] = [];
  private readonly ruleProblems: Problem[] = [];
  private readonly reported = new Set<string>();
  private readonly behindProviders: Visit[] = [];
  /** Stops the walk at a key that is too deep. If `Box<T>` needs `Box<Box<T>>`, the graph has no end. */
  private endless = false;
  private readonly check = lifetimeCheck(this);

  constructor(private readonly pending: PendingChecks) {}

  run(): this {
    const { pending, roots, behindProviders } = this;
    // This is a stack. With a queue, a graph with no end would fill the memory before any key got too deep.
    const later: Visit[] = [];
    for (let root = 0; !this.endless;) {
      // Empty the list now: an `onMissing` handler may make a request, whose own walk must not take the same roots.
      if (pending.roots.length || pending.problems.length) {
        this.take(pending);
        clear(pending);
      }
      while (behindProviders.length) later.push(behindProviders.pop()!);
      if (later.length) this.descend(later.pop());
      else if (root < roots.length) this.descend(this.follow(roots[root]![0], roots[root++]![1]));
      else break;
    }
    for (const [index, [code, summary, ...advice], steps, others] of this.missing.values())
      this.problems[index] = problemOf([code, summary, ...atMost(others, 'and by'), ...advice], steps);
    this.problems = this.ruleProblems.concat(this.problems);
    return this;
  }

  private take({ roots, problems }: PendingChecks): void {
    for (const root of roots) this.roots.push(root);
    for (const problem of problems) this.ruleProblems.push(problem);
  }

  reportAtNode(fault: Fault, steps: readonly Step[] = []): void {
    this.report(fault, this.leaving, steps);
  }

  reportAtRule(fault: Fault, key: Key): void {
    this.report(fault, undefined, [{ key }]);
  }

  private report(fault: Fault, visit: Visit | undefined, more: readonly Step[] = []): void {
    // Report a faulty template once, not for each type; and a duplicate once, not for both `T[]` and `Set<T>`.
    const [code, , ...places] = fault;
    const node = visit?.node;
    const cause = code.startsWith('duplicate')
      ? places.join()
      : node?.origin === 'open-generic' && [code, node.site, node.key.name, more[more.length - 1]?.key.name].join();
    if (cause && this.reported.has(cause)) return;
    if (cause) this.reported.add(cause);
    this.problems.push(problemOf(fault, [...stepsTo(visit), ...more]));
  }

  private follow(layer: Layer, dependency: Dependency, from?: Visit, known?: Node): Visit | undefined {
    const { key } = dependency;
    if (key.open && from && !from.node.placeholder && !dependency.node) {
      this.report(
        [
          'free-type-parameter',
          `${nameOf(from.node.key)} needs ${nameOf(key)}, whose type parameter has no value there`,
          'Use each variable of a forAll in the bound key, and give a base class type arguments that can be substituted.',
        ],
        from,
        [stepOf(dependency)],
      );
      return undefined;
    }
    const node = known ?? knownIn(layer, dependency) ?? resolve(layer, dependency, from && askerOf(from.node, dependency));
    if (node && !from) this.asked.push(node);
    if (node) return { node, dependency, from, targets: new Array<Node>(node.plan.dependencies.length), next: 0 };
    // A template is checked as far as it can be without its types: another template may yet serve this one.
    if (key.open) return undefined;

    const step = stepOf(dependency);
    const earlier = this.missing.get(step.key);
    if (!earlier)
      this.missing.set(step.key, [
        this.problems.length++,
        missingBinding(step.key, dependency.from ?? layer, this.missing.size < MOST_SEARCHED),
        [...stepsTo(from), step],
        [],
      ]);
    else if (from) earlier[3].push(`Also needed by ${nameOf(from.node.key)}${step.role ? `: ${noteOf(step)}` : ''}`);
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
      visit.targets[index] = next.node;
      if (!isHeld(dependency)) this.behindProviders.push(next);
      else if (this.enter(next)) visit = next;
      else if (this.visited.get(next.node) === false) {
        // Drop the edge that closes the cycle, so that code which follows `targets` can't loop.
        // eslint-disable-next-line @typescript-eslint/no-array-delete
        delete visit.targets[index];
        if (visit.cycles?.includes(next.node)) continue;
        (visit.cycles ??= []).push(next.node);
        this.report(cycleFault(next.node.key), next);
      }
    }
  }

  private enter(visit: Visit): boolean {
    const { node } = visit;
    if (node.checked || this.visited.has(node)) return false;
    this.visited.set(node, false);
    for (let layer: Layer | undefined = node.layer; layer; layer = layer.parent) {
      const { pending } = layer;
      if (pending === this.pending || this.onDemand.has(pending)) continue;
      this.onDemand.add(pending);
      this.take(pending);
    }
    const { fault } = node.plan;
    if (!fault || (node.key.open && fault[0] === 'ambiguous-binding')) return true;
    this.report(fault, visit);
    this.endless = fault[0] === 'too-deep';
    return true;
  }

  private leave(visit: Visit): void {
    this.leaving = visit;
    // An earlier walk that failed may have left one.
    visit.node.linkage = undefined;
    visit.node.linkage = linkageOf(visit.node, visit.targets, this.check);
    this.visited.set(visit.node, true);
    this.fresh.push(visit.node);
  }
}

/** Adds a node to those of its injector. Of the transient ones that a local class has called for, only the latest evaluation's stay. */
function list(node: Node): void {
  const { key, origin, home } = node;
  const isKept = node.linkage!.scope !== Transient;
  const isPassing = !isKept && key.newestLocal && origin !== 'explicit';
  if (isKept || origin !== 'built-in') home.nodes.set(isPassing ? key.id.replace(/@\d+/g, '') : node, node);
}

/** Checks `wanted`, all that layers have required since the last call, and every node that those reach. */
export function link(layer: Layer, wanted?: Dependency): Linked {
  const { pending } = layer.chain[0]!;
  if (wanted) pending.roots.push([layer, wanted]);
  const walk = new Walk(pending).run();
  // A request that a handler made meanwhile may have checked some of them.
  const linked = { fresh: walk.fresh.filter((node) => !node.checked), roots: walk.asked, problems: walk.problems };
  if (linked.problems.length) return linked;
  walk.onDemand.forEach(clear);
  linked.fresh.forEach((node) => {
    node.checked = true;
    if (!node.placeholder && !node.unlisted) list(node);
  });
  return linked;
}
