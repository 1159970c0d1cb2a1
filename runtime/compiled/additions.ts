// Elements, wrappers and interceptors. A kind of those may be there any number of times, so each is read from its rule.
import { assistedPlan } from '../extensions/assisted-plan.js';
import type { CollectionKind } from '../extensions/collection-kinds.js';
import { type InterceptionRule, intercepted } from '../extensions/interception.js';
import { fail } from '../errors.js';
import type { LinkageCheck } from '../graph/linkage.js';
import { type Layer, Node, type Plan } from '../graph/model.js';
import { plan } from '../graph/plans.js';
import type { Key } from '../keys/key.js';
import { remember } from '../maps.js';
import { type Scope, Transient, mayHold } from '../scopes/scope.js';
import { type CompiledDependency, type CompiledLayer, type Edge, follow, once } from './graph.js';
import type { Found } from './matching.js';
import { type Need, dependencyOf, toKey } from './nodes.js';
import type { Written } from './recorded-rules.js';

/** The rules of one signature, and the node that each gives. A wrapper's is round `inner`. */
interface Kind {
  readonly rules: () => readonly Found[] | undefined;
  readonly nodeOf: (rule: Written, inner: Node) => Node;
}

export function kind(rules: Kind['rules'], create: Kind['nodeOf']): Kind {
  const nodes = new Map<Written, WeakMap<object, Node>>();
  const nodeOf: Kind['nodeOf'] = (rule, inner) =>
    remember(
      remember(nodes, rule, () => new WeakMap<object, Node>()),
      inner ?? rule,
      () => create(rule, inner),
    );
  return { rules, nodeOf };
}

/** The rules of these kinds, as they are written. */
const inOrder = <K extends Pick<Kind, 'rules'>>(kinds: readonly K[]): [Found, K][] =>
  kinds.flatMap((each) => (each.rules() ?? []).map((found): [Found, K] => [found, each])).sort(([a], [b]) => a.place - b.place);

/** The node that each wrapper wraps, and its rule. */
const wrappers = /* @__PURE__ */ new WeakMap<Node, readonly [inner: Node, rule: Written]>();

function isWrappedBy(node: Node, rule: Written): boolean {
  const wrapper = wrappers.get(node);
  return !!wrapper && (wrapper[1] === rule || isWrappedBy(wrapper[0], rule));
}

/** `layers` has the kinds of each layer, innermost first. A rule that several layers have wraps once. */
export const wrapped =
  (inner: Edge, ...layers: (readonly Kind[])[]): Edge =>
  (asker) =>
    layers
      .flatMap(inOrder)
      .reduce((node, [{ rule }, each]) => (isWrappedBy(node, rule) ? node : each.nodeOf(rule, node)), follow(inner, asker));

/** The scope of the object that `node` gives, through any links and wrappers that have none. */
function scopeBehind(node: Node): Scope {
  const link = node.plan.kind === 'link' && (node.plan.dependencies[0] as CompiledDependency).edge;
  const next = node.scope === Transient && (wrappers.get(node)?.[0] ?? (link && (node.targets[0] ?? follow(link))));
  return next ? scopeBehind(next) : node.scope;
}

/** A wrapper's node. `layer` holds its rule, and `home` keeps it. */
export function wrapper(layer: Layer, home: Layer, made: Plan, rule: Written, inner: Node): Node {
  const settings = {
    origin: 'explicit',
    scope: inner.scope,
    home,
    onStop: rule.settings?.onStop,
    borrowsScope: () => scopeBehind(inner),
  } as const;
  const node = new Node(inner.key, layer, made, settings);
  wrappers.set(node, [inner, rule]);
  return node;
}

/** The parameter of a wrapper that takes the wrapped object. `injected` is its key, if it is an `inject` call. */
export const takes = (node: Node, name: string, injected?: Key): Need => ({
  key: injected ?? node.key,
  mode: injected && 'inject',
  node,
  name,
  forwards: true,
});

/** The one that takes a provider of it. */
export const takesLate = (node: Node, layer: Layer, injected?: Key): Need => ({
  key: injected ?? node.key,
  mode: injected && 'inject',
  node: new Node(
    node.key,
    layer,
    plan([{ key: node.key, node, mode: 'provider' }], ([provider]) => provider),
  ),
});

/** A kind of element; the wrappers of those; and the rule whose place it has taken, if it replaces an entry. */
type Elements = readonly [kind: Kind, wrappers?: readonly (readonly Kind[])[], replaces?: Kind['rules']];

/** `layers` has the elements of each layer, outermost first. */
export const collection = (
  layer: Layer,
  given: Key | string,
  form: CollectionKind,
  isLazy: boolean,
  permitDuplicates: boolean,
  ...layers: (readonly Elements[])[]
): Edge =>
  once(() => {
    const nodes = new Map<Written, Node>();
    for (const all of layers) {
      const elements = all.flatMap(([{ rules, nodeOf }, around = [], replaces]) =>
        (rules() ?? []).map(({ rule, place }) => {
          const original = replaces?.()?.[0];
          const position = rule.settings?.position ?? original?.rule.settings?.position ?? 0;
          const create = (): Node =>
            around
              .flatMap(inOrder)
              .reduce((node, [found, each]) => each.nodeOf(found.rule, node), nodeOf(rule, undefined as never));
          return { rule, position, place: original?.place ?? place, create };
        }),
      );
      for (const { rule, create } of elements.sort((a, b) => a.position - b.position || a.place - b.place))
        remember(nodes, rule, create);
    }
    const key = toKey(given);
    const { used, create, fault } = form.of(
      key,
      [...nodes.keys()].map(({ args }) => ({ entry: args[0] as unknown })),
      permitDuplicates,
    );
    const all = [...nodes.values()];
    const dependencies = used.map((at) => ({
      key: all[at]!.key,
      node: all[at],
      mode: isLazy ? ('provider' as const) : undefined,
    }));
    return new Node(key, layer, { ...plan(dependencies, create), fault }, { origin: 'explicit' });
  });

export const collected = (keys: readonly Key[], needs: readonly Need[]): Plan =>
  plan(needs.map(dependencyOf), (values) => new Map(keys.map((each, index) => [each, values[index]])));

/** `productOf` is given a function that makes the need of one argument. */
export const assisted = (layer: Layer, method: string | null, productOf: (argument: (position: number) => Need) => Plan): Plan =>
  assistedPlan(method, (argument) => {
    const key = toKey('an argument');
    const made = productOf((position) => ({ key, node: new Node(key, layer, argument(position)) }));
    return new Node(made.constructs!.description[0], layer, made, { origin: 'explicit' });
  });

/** Has the classes of `layer`, and of the layers within it, intercepted by these rules. `need` gives the interceptor of one. */
export function intercept(layer: CompiledLayer, ...kinds: { rules: Kind['rules']; need: (rule: Written) => Need }[]): void {
  const rules = (): InterceptionRule[] =>
    inOrder(kinds).map(([{ rule }, { need }]) => ({ matcher: rule.args[0] as never, interceptor: dependencyOf(need(rule)) }));
  const [outer] = layer.extensions as { rules?: typeof rules }[];
  const all = (): InterceptionRule[] => [...(outer?.rules!() ?? []), ...rules()];
  layer.extensions = [{ name: 'intercept', rules: all, revise: (made: Plan) => intercepted(made, all()) } as never];
}

/** The build does not run matchers, so it can't tell whether an interceptor of a short scope gets into a longer-lived object. */
export const checkInterceptors: LinkageCheck = ({ key }, _targets, scope, holds) => {
  const held = scope !== Transient && holds.find((each) => !mayHold(scope, each));
  if (held)
    fail(['captive-dependency', `${key.name} in ${scope.name} would outlive an interceptor's object in ${held.name}`], key);
};
