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
  find,
  invalidRule,
  isBuiltIn,
  notTransformed,
  requiredKey,
  withClass,
} from '../extension.js';
import type { Class, Factory, Key, Rule, Scope } from '../types.js';

export interface Decoration extends Statement {
  readonly key: Key;
  readonly plan: Plan;
}

/** A decoration that has yet to be given its wrapper. */
export interface Undecorated<T> {
  /** Wraps with a class. Its parameter of type `T` or `Provider<T>` receives the wrapped object. */
  with(wrapper: Class<T>, description?: ConstructorOf): Rule;
  /** The same, with a function. */
  withFactory(wrapper: Factory<T>, parameters?: ParametersOf): Rule;
}

export function undecorated<T>(extension: Extension<Decoration>, key: Key, site: string | undefined): Undecorated<T> {
  const rule = (plan: Plan): Rule => defineRule<Decoration>({ extension, key, site, plan });
  return {
    with: (wrapper, description) => rule(withClass(wrapper, description, site, classPlan)),
    withFactory: (wrapper, parameters) => rule(factoryPlan(wrapper, parameters ?? notTransformed('withFactory'))),
  };
}

const takes = ({ key }: Dependency, wrapped: Key): boolean => requiredKey(key) === wrapped;
const takesLate = ({ key }: Dependency, wrapped: Key): boolean =>
  argumentsOf(requiredKey(key), 'typekey#Provider')?.[0] === wrapped;

export function checkDecoration({ key, site, plan }: Decoration, layer: Layer): void {
  const report = (summary: string, ...advice: string[]): void => layer.report(invalidRule(site, summary, ...advice), key);
  if (!plan.fault && !plan.dependencies.some((each) => takes(each, key) || takesLate(each, key)))
    report(`the wrapper of ${describe(key)} has no parameter of that type`, 'That parameter receives the object to wrap.');
  if (isBuiltIn(key)) report(`${describe(key)} is built in, and can't be decorated`);
}

/** Orders layers from the innermost wrapper out: a parent before its child, and a private module before the module around it. */
export const inOrder = ({ chain }: Layer): Layer[] =>
  chain.flatMap((owner) => chain.filter((each) => each.owner === owner).reverse());

/** The node that each wrapper wraps. */
const wrapped = new WeakMap<Node, Node>();

/** The scope of the object that `node` gives, through any links and wrappers that have none. */
function scopeBehind(node: Node): Scope {
  const chain = new Set([node]);
  for (const each of chain) {
    if (each.scope !== Transient) return each.scope;
    const [link, ...others] = each.plan.dependencies;
    const isLink = link?.mode === 'link' && !others.length;
    const next =
      wrapped.get(each) ?? (isLink ? (each.targets[0] ?? link.node ?? find(link.from ?? each.layer, link)) : undefined);
    if (next) chain.add(next);
  }
  return Transient;
}

/** The node that wraps `inner`. `declaring` holds the decoration, and `home` keeps the wrapper for as long as the wrapped object lives. */
export function wrapperNode({ key, plan, site }: Decoration, inner: Node, declaring: Layer, home: Layer): Node {
  const dependencies = plan.dependencies.map((each): Dependency => {
    if (takes(each, key)) return { ...each, node: inner, forwards: true };
    if (!takesLate(each, key)) return each;
    const provider: Plan = { dependencies: [{ key, node: inner, mode: 'provider' }], build: (suppliers) => suppliers[0]! };
    return { ...each, node: new Node(requiredKey(each.key), declaring, provider) };
  });
  const settings = { origin: 'explicit', site, scope: inner.scope, home, borrowsScope: () => scopeBehind(inner) } as const;
  const node = new Node(key, declaring, { ...plan, dependencies }, settings);
  wrapped.set(node, inner);
  return node;
}
