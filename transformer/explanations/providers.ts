// Says in words what serves a key, for `typekey why` and for the editor.
import type * as ts from 'typescript';
import { brokenConstraint, covers, unify } from '../../runtime/composition/match.js';
import { canonical, required } from '../../runtime/composition/optional.js';
import { decoratorName, wrapped } from '../../runtime/extensions/wrappers.js';
import type { Layer, Node } from '../../runtime/graph/model.js';
import { Transient } from '../../runtime/scopes/scope.js';
import type { Key } from '../../runtime/keys/key.js';
import { nameOf } from '../../runtime/keys/print.js';
import { handedOver } from '../../runtime/linking/built-ins.js';
import { type BindingStatement, bindings } from '../../runtime/linking/bindings.js';
import type { Compiler } from '../analysis/compiler.js';
import { hintClauseOf } from '../analysis/hints.js';
import { nodeAtSite, siteOf } from '../analysis/identity/packages.js';
import { reachable } from '../analysis/reachable.js';
import { classOf } from '../analysis/symbols.js';
import { symbolOfHead } from '../constraints/keys.js';
import { recipeAt, statementsOf } from '../graph/link/real-rules.js';
import { topicsOf } from '../graph/link/rule-index.js';

/** Where a node comes from: its rule, or else its class or its type's `ImplementedBy`. */
export function declarationOf(compiler: Compiler, node: Node): ts.Node | undefined {
  if (node.site) return nodeAtSite(compiler, String(node.site));
  const symbol = node.origin === 'just-in-time' ? symbolOfHead(compiler, node.key.head) : undefined;
  return symbol && (hintClauseOf(compiler, symbol)?.node ?? classOf(compiler, symbol)?.name);
}

/** The place of a node's rule or class. For an element that a function has made, that is the call of the function. */
export function sourceOf(compiler: Compiler, node: Node): string | undefined {
  const recipe = recipeAt(node.site);
  const isElement =
    recipe?.madeBy &&
    !node.plan.dependencies.some(({ role }) => role === 'element') &&
    statementsOf(recipe).some(({ extension }) => extension.topicsOf);
  if (isElement) return `${siteOf(compiler, recipe.madeBy)}, by way of ${node.site}`;
  const declaration = declarationOf(compiler, node);
  return node.site?.toString() ?? (declaration && siteOf(compiler, declaration));
}

/** The node within any `Provider`, `Promise` or optional that only hands it over. */
export function innermostNode(node: Node): Node {
  const [inner] = node.origin === 'built-in' && node.asker ? node.targets : [];
  return inner ? innermostNode(inner) : node;
}

/** A node, then those that it links to. */
export const linksFrom = (node: Node): Node[] => [
  ...reachable([node], ({ plan, targets }) => (plan.kind === 'link' ? targets : [])),
];

/** The nodes that a set or a map gathers. */
export const elementsOf = ({ targets, plan }: Node): Node[] =>
  targets.filter((_, index) => plan.dependencies[index]!.role === 'element');

function kindOf(node: Node): string {
  switch (node.origin) {
    case 'explicit':
      return node.plan.dependencies.some(({ role }) => role === 'element') ? 'the collection' : 'the binding';
    case 'default':
      return 'the default binding';
    case 'open-generic':
      return 'the forAll template';
    case 'just-in-time':
      return node.plan.constructs ? 'the class' : 'its ImplementedBy or ProvidedBy';
    case 'on-missing':
      return node.layer.statements.some(({ extension, site }) => extension.standIn && site === node.site)
        ? 'mockUnbound'
        : 'onMissing';
    case 'built-in':
      return required(node.key) === node.key || handedOver(required(node.key))
        ? 'the injector itself'
        : 'nothing, and is optional';
  }
}

/** `Repo<User> is served by the forAll template at src/storage.ts:7, as SqlRepo<User>, in Singleton`. */
function describeProvider(compiler: Compiler, node: Node, how = `is served by ${kindOf(node)}`): string {
  const links = linksFrom(node);
  const last = links.at(-1)!;
  const made = last.plan.constructs?.description[0] ?? last.key;
  const scope = links.find((each) => each.scope !== Transient)?.scope ?? Transient;
  const source = sourceOf(compiler, node);
  const parts = [`${nameOf(node.key)} ${how}${source ? ` at ${source}` : ''}`];
  if (made !== node.key) parts.push(`as ${nameOf(made)}`);
  if (node.origin !== 'built-in') parts.push(`in ${scope.name}`);
  return parts.join(', ');
}

/** A node, then each that it wraps. */
export const wrappedFrom = (node: Node): Node[] => [...reachable([node], (each) => [wrapped.get(each) ?? []].flat())];

/** A line for what serves a key, and one for each decorator round that, innermost first. */
export function describeServing(compiler: Compiler, node: Node, how?: string): string[] {
  const [inner, ...wrappers] = wrappedFrom(node).reverse();
  const lines = wrappers.map(({ key, plan, site }) => `${nameOf(key)} is wrapped by ${decoratorName(plan)} at ${site}`);
  return [describeProvider(compiler, inner!, how), ...lines];
}

/** `T extends string`, for each variable of a template's pattern that has a constraint. */
const constraintsIn = (pattern: Key): string =>
  [...unify(pattern, pattern)!.keys()].flatMap(({ constraint }) => constraint?.text ?? []).join(', ');

/** A line for each template that would serve `key`, or add to it, or wrap it, but for a constraint. */
export function refusalsOf(key: Key, { chain, extensions }: Layer): string[] {
  return chain
    .flatMap(({ statements }) => statements.filter(({ instantiate }) => instantiate))
    .flatMap(({ key: pattern, site }) =>
      topicsOf(key, extensions).flatMap((topic) => {
        const [variable, value] = brokenConstraint(pattern!, topic) ?? [];
        return variable
          ? `The template at ${site} is left out: it needs ${variable.constraint!.text}, and ${nameOf(value!)} does not.`
          : [];
      }),
    );
}

/** Why `node` serves `key` in `layer`, and no other rule does. */
export function reasonsFor(node: Node, key: Key, layer: Layer): string[] {
  const kind = ({ yields, instantiate }: BindingStatement): string =>
    yields ? 'the default' : instantiate ? 'the template' : 'the binding';
  const winner = node.layer.statements.find(({ site, instantiate }) => instantiate && String(site) === String(node.site));
  const beaten = [...layer.chain].reverse().flatMap((each) =>
    each
      .candidates(bindings, canonical(key))
      .filter((statement) => String(statement.site) !== String(node.site) && !statement.node && !statement.consumer)
      .map((statement) => {
        const why =
          each !== node.layer
            ? 'it is further out'
            : statement.yields
              ? 'a default yields to any other binding'
              : winner && covers(statement.key, winner.key!) && covers(winner.key!, statement.key)
                ? `${constraintsIn(winner.key!)} is narrower than ${constraintsIn(statement.key) || 'no constraint'}`
                : 'it is less specific';
        return `It comes ahead of ${kind(statement)} at ${statement.site}: ${why}.`;
      }),
  );
  const met = winner && constraintsIn(winner.key!) ? [`It meets the constraint ${constraintsIn(winner.key!)}.`] : [];
  const reasons = [...met, ...beaten, ...refusalsOf(key, layer)];
  if (reasons.length || node.origin === 'built-in') return reasons;
  return [node.site ? 'No other rule fits.' : 'No rule binds it.'];
}
