// What `decorate` and `decorateEach` have in common.
import {
  type ConstructorOf,
  type Dependency,
  type Extension,
  type Layer,
  Node,
  type ParametersOf,
  type Plan,
  type Statement,
  Transient,
  argumentsOf,
  classPlan,
  defineRule,
  describe,
  factoryPlan,
  faultPlan,
  find,
  invalidRule,
  isBuiltIn,
  notTransformed,
  plan as planOf,
  requiredKey,
  withClass,
} from '../extension.js';
import type { Class, Factory, Key, Rule, Scope } from '../types.js';

export interface DecorationStatement extends Statement {
  readonly key: Key;
  readonly plan: Plan;
  readonly onStop?: ((wrapper: any) => unknown) | undefined;
}

/** The rule that `decorate` and `decorateEach` give. */
export interface Decoration<T> extends Rule {
  /** Run when the wrapper's scope ends, in place of the wrapper's own disposer. It gives a new rule. */
  onStop(hook: (wrapper: T) => unknown): Decoration<T>;
}

/** How many wrappers one key may have. Each is a link in a chain of dependencies. */
const MOST_WRAPPERS = 1000;

/** A decoration that has yet to be given its wrapper. */
export interface Undecorated<T> {
  /** Wraps with a class. Its parameter of type `T` or `Provider<T>` receives the wrapped object. */
  with(wrapper: Class<T>, description?: ConstructorOf): Decoration<T>;
  /** The same, with a function. */
  withFactory(wrapper: Factory<T>, parameters?: ParametersOf): Decoration<T>;
}

export function undecorated<T>(extension: Extension<DecorationStatement>, key: Key, site: string | undefined): Undecorated<T> {
  const rule = (plan: Plan, onStop?: DecorationStatement['onStop']): Decoration<T> =>
    Object.assign(defineRule<DecorationStatement>({ extension, key, site, plan, onStop }), {
      onStop: (hook: (wrapper: T) => unknown) => rule(plan, hook),
    });
  return {
    with: (wrapper, description) => rule(withClass(wrapper, description, site, classPlan)),
    withFactory: (wrapper, parameters) => rule(factoryPlan(wrapper, parameters ?? notTransformed('withFactory'))),
  };
}

const takes = ({ key }: Dependency, wrapped: Key): boolean => requiredKey(key) === wrapped;
const takesLate = ({ key }: Dependency, wrapped: Key): boolean =>
  argumentsOf(requiredKey(key), 'typekey#Provider')?.[0] === wrapped;

export function checkDecoration({ key, site, plan }: DecorationStatement, layer: Layer): void {
  const report = (summary: string, ...advice: string[]): void => layer.report(invalidRule(site, summary, ...advice), key);
  if (!plan.fault && !plan.dependencies.some((each) => takes(each, key) || takesLate(each, key)))
    report(`the wrapper of ${describe(key)} has no parameter of that type`, 'That parameter receives the object to wrap.');
  if (isBuiltIn(key)) report(`${describe(key)} is built in, and can't be decorated`);
}

/** Orders layers from the innermost wrapper out: a parent before its child, and a private module before the module around it. */
const inOrder = ({ chain }: Layer): Layer[] => chain.flatMap((owner) => chain.filter((each) => each.owner === owner).reverse());

/** Wraps `node` with each decoration of its key that `layer` sees, by calling `wrap`, innermost first. */
export function wrapWithAll(
  extension: Extension<DecorationStatement>,
  node: Node,
  layer: Layer,
  wrap: (inner: Node, decoration: DecorationStatement, declaring: Layer) => Node,
): Node {
  const { key } = node;
  const all = inOrder(layer).flatMap((declaring) => declaring.about(extension, key).map((each) => [each, declaring] as const));
  if (all.length <= MOST_WRAPPERS) return all.reduce((inner, each) => wrap(inner, ...each), node);
  const summary = `${describe(key)} has ${all.length} decorations, and may have ${MOST_WRAPPERS}`;
  return new Node(key, layer, faultPlan(['too-deep', summary, 'Let one wrapper do the work of several.']), {
    site: all[0]![0].site,
  });
}

/** `the decorator Retrying`. */
export const decoratorName = ({ constructs }: Plan): string =>
  constructs ? `the decorator ${describe(constructs.description[0])}` : 'a decorator';

/** The node that each wrapper wraps. */
export const wrapped = new WeakMap<Node, Node>();

/** The scope of the object that `node` gives, through any links and wrappers that have none. */
function scopeBehind(node: Node): Scope {
  const chain = new Set([node]);
  for (const each of chain) {
    if (each.scope !== Transient) return each.scope;
    const link = each.plan.kind === 'link' ? each.plan.dependencies[0] : undefined;
    const next = wrapped.get(each) ?? (link && (each.targets[0] ?? link.node ?? find(link.from ?? each.layer, link)));
    if (next) chain.add(next);
  }
  return Transient;
}

/** The node that wraps `inner`. `declaring` holds the decoration, and `home` keeps the wrapper for as long as the wrapped object lives. */
export function wrapperNode({ key, plan, site, onStop }: DecorationStatement, inner: Node, declaring: Layer, home: Layer): Node {
  const owner = decoratorName(plan);
  const dependencies = plan.dependencies.map((own): Dependency => {
    const each = { ...own, owner };
    if (takes(each, key)) return { ...each, node: inner, forwards: true };
    if (!takesLate(each, key)) return each;
    const provider = planOf([{ key, node: inner, mode: 'provider' }], ([value]) => value);
    return { ...each, node: new Node(requiredKey(each.key), declaring, provider) };
  });
  const settings = {
    origin: 'explicit',
    site,
    scope: inner.scope,
    home,
    onStop,
    borrowsScope: () => scopeBehind(inner),
  } as const;
  const node = new Node(key, declaring, { ...plan, dependencies }, settings);
  wrapped.set(node, inner);
  return node;
}
