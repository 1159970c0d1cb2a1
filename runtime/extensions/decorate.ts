import {
  type ConstructorOf,
  type Extension,
  type Layer,
  Node,
  type ParametersOf,
  type Plan,
  type Site,
  type Statement,
  classPlan,
  defineRule,
  describe,
  factoryPlan,
  given,
  invalidRule,
  isBuiltIn,
  isOpen,
  notTransformed,
  requiredKey,
  withClass,
} from '../extension.js';
import type { Class, Factory, Key, Reified, Rule } from '../types.js';
import { checkedAs } from './usage.js';

interface Decoration extends Statement {
  readonly key: Key;
  readonly plan: Plan;
}

/** For each wrapper node, the decorations that it and the nodes inside it have applied, so that none is applied twice. */
const applied = new WeakMap<Node, ReadonlySet<Decoration>>();

/** Orders layers from the innermost wrapper out: a parent before its child, and a private module before the module around it. */
const inOrder = ({ chain }: Layer): Layer[] => chain.flatMap((owner) => chain.filter((each) => each.owner === owner).reverse());

const decorations: Extension<Decoration> = {
  name: 'decorate',

  open({ key, site, plan }, layer) {
    if (!plan.fault && !plan.dependencies.some((each) => requiredKey(each.key) === key)) {
      layer.report(
        invalidRule(
          site,
          `the wrapper of ${describe(key)} has no parameter of that type`,
          'That parameter receives the object to wrap.',
        ),
        key,
      );
    }
    if (isBuiltIn(key)) layer.report(invalidRule(site, `${describe(key)} is built in, and can't be decorated`), key);
    if (!isOpen(key)) layer.require({ key, role: 'decorated', site });
  },

  alters: (key, layer) => layer.about(decorations, key).length > 0,

  wrap(node, layer) {
    for (const declaring of inOrder(layer)) {
      for (const decoration of declaring.about(decorations, node.key)) {
        const inner = node;
        const { key, plan, site } = decoration;
        if (applied.get(inner)?.has(decoration)) continue;
        const dependencies = plan.dependencies.map((each) =>
          requiredKey(each.key) === key ? { ...each, node: inner, forwards: true } : each,
        );
        node = new Node(key, declaring, { ...plan, dependencies }, { origin: 'explicit', site, scope: inner.scope, home: layer });
        applied.set(node, new Set([...(applied.get(inner) ?? []), decoration]));
      }
    }
    return node;
  },
};

/** Wraps whatever provides `T`, in its scope. The wrapper's parameter of type `T` receives the wrapped object. The first written is innermost. */
export function decorate<T>(
  key?: Reified<T>,
  site?: Site,
): {
  with(wrapper: Class<T>, description?: ConstructorOf): Rule;
  withFactory(wrapper: Factory<T>, parameters?: ParametersOf): Rule;
} {
  const decorated = given(key, 'decorate');
  const rule = (plan: Plan): Rule => defineRule<Decoration>({ extension: decorations, key: decorated, site, plan });
  return {
    with: (wrapper, description) => rule(withClass(wrapper, description, site, classPlan)),
    withFactory: (wrapper, parameters) => rule(factoryPlan(wrapper, parameters ?? notTransformed('withFactory'))),
  };
}

checkedAs(decorate, { methods: { with: ['class'], withFactory: ['code'] } });
