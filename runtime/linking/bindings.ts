// What bindings mean: which of them serves a key in one layer, and the node that it gives.
import { intern } from '../composition/intern.js';
import { covers, serves } from '../composition/match.js';
import { required } from '../composition/optional.js';
import { type Fault, at, atMost, faultOf, invalidRule } from '../errors.js';
import { classPlan } from '../graph/class-plan.js';
import {
  type Extension,
  type Layer,
  Node,
  type Origin,
  type Plan,
  type Settings,
  type Statement,
  withLinkTag,
} from '../graph/model.js';
import { faultPlan } from '../graph/plans.js';
import { type Scope, Singleton, Transient } from '../scopes/scope.js';
import { isBuiltIn } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';

/** The statement that `bind` and its methods make. An element of a set or a map is one too, with another `extension`. */
export interface BindingStatement extends Statement, Omit<Settings, 'scope'> {
  readonly key: Key;
  /** The key of the value. `key` is what it is looked up under, and also names the consumer of a `for`. */
  readonly provides: Key;
  readonly plan: Plan;
  /** Gives the node, if it is not to be made from `plan`. An exposed key takes its private module's node this way. */
  readonly node?: (layer: Layer) => Node | undefined;
  readonly scope?: Scope | null | undefined;
  /** The argument of `suppliedBy`. */
  readonly supplied?: Scope | null | undefined;
  /** Whether `asDefault` was called. */
  readonly yields?: boolean;
  readonly consumer?: Key | undefined;
  readonly position?: number | undefined;
}

const CONTEXTUAL = 'typekey#for';

/** What the binding of `key` for one consumer is looked up under. */
export const contextualKey = (key: Key, consumer: Key): Key => intern('type', CONTEXTUAL, 'For', [key, consumer]);

/** The extension of the statements that `bind` makes. Name it in a statement to make an ordinary binding. */
export const bindings: Extension<BindingStatement> = {
  name: 'binding',
  replaces: () => true,
  open(statement, layer) {
    const { key, provides, site, consumer } = statement;
    const report = (summary: string, advice: string): void => layer.report(invalidRule(site, summary, advice), provides);
    if (statement.position !== undefined)
      report(
        `the binding of ${nameOf(provides)} has an order, but is in no collection`,
        'Use intoSet or intoMap, or drop order.',
      );
    if (isBuiltIn(required(provides))) {
      report(
        `${nameOf(provides)} is built in, and can't be bound`,
        'Bind the type within it: with toAsyncFactory for a promise, with toProvider for a provider.',
      );
    } else if (consumer) {
      layer.contextual = true;
      layer.require({
        key: provides,
        get node() {
          return bindingIn(layer, key);
        },
      });
    } else {
      layer.require({ key });
    }
  },
};

const notAScope = (key: Key, site: string | undefined): Fault => invalidRule(site, `the scope of ${nameOf(key)} is not a scope`);

function settingsFault({ provides, site, scope, supplied, eager, onStop, plan }: BindingStatement): Fault | undefined {
  if (scope === null) return notAScope(provides, site);
  if (supplied && plan.kind === 'supplied' && (!supplied.opens || scope !== supplied))
    return invalidRule(site, `${nameOf(provides)} can be supplied only by a scope that is opened, and lives in that scope`);
  if (eager && scope === Transient) return invalidRule(site, `${nameOf(provides)} can't be both eager and transient`);
  if (onStop && plan.foreign)
    return invalidRule(site, `${nameOf(provides)} is not built by the injector, so its onStop would never run`);
  return undefined;
}

/** Makes a node. If `takesScope`, a `scope` and an `eager` that `own` lacks come from its class's `@injectable()`. */
export function nodeWithSettings(key: Key, layer: Layer, plan: Plan, own: Settings, takesScope: boolean): Node {
  const inherited = takesScope ? plan.constructs?.options : undefined;
  const eager = own.eager ?? inherited?.eager;
  const scope = own.scope ?? inherited?.scope;
  const { origin, site, onStart, onStop } = own;
  if (scope && typeof scope.name !== 'string') return new Node(key, layer, faultPlan(notAScope(key, site)), { site });
  return new Node(key, layer, plan, {
    origin,
    site,
    eager,
    scope: scope ?? (eager || (plan.foreign && onStart) ? Singleton : undefined),
    onStart,
    onStop,
  });
}

/** Gives the node of a statement that `bind` or `unbound` made. It is made once, in `layer`, which holds the statement. */
export function nodeOf(statement: BindingStatement, layer: Layer, origin?: Origin): Node {
  return layer.once(statement, () => {
    const { provides, plan, consumer } = statement;
    const elsewhere = statement.node?.(layer);
    if (elsewhere) return elsewhere;
    const link = plan.dependencies[0];
    // `bind(Car)` is a link from `Car` to `Car`, which would be a cycle. It constructs the class instead.
    const self =
      withLinkTag(plan).kind === 'link' &&
      link!.key === statement.key &&
      !consumer &&
      statement.extension.name === bindings.name &&
      link!.target;
    const fault = settingsFault(statement);
    const { site, scope, eager, onStart, onStop, yields } = statement;
    const settings = {
      site,
      scope: scope ?? undefined,
      eager,
      onStart,
      onStop,
      origin: statement.origin ?? origin ?? (yields ? 'default' : 'explicit'),
    };
    const node = nodeWithSettings(provides, layer, fault ? faultPlan(fault) : self ? classPlan(self) : plan, settings, !!self);
    // In `bind<Log>().to(FileLog).for<Repo<T>>()`, only the statement's key has the variable, and the node's does not.
    node.placeholder ||= statement.key.open;
    return node;
  });
}

const conflict = (key: Key, layer: Layer, fault: Fault): Node =>
  new Node(key.head === CONTEXTUAL ? key.parts[0]! : key, layer, faultPlan(fault));

function choose(layer: Layer, key: Key): Node | undefined {
  const contextual = key.head === CONTEXTUAL;
  const candidates = layer.candidates(bindings, key);
  const served: Node[] = [];
  if (!contextual) {
    for (let index = 0; index < layer.extensions.length; index++) {
      const node = layer.extensions[index]!.serve?.(key, layer);
      if (node) served.push(node);
    }
  }
  const only = candidates[0];
  if (!only) return served.length > 1 ? rank(layer, key, [], served) : served[0];
  return candidates.length > 1 || served.length || only.instantiate ? rank(layer, key, candidates, served) : nodeOf(only, layer);
}

/** The winner among several rules, or a node that reports their conflict. */
function rank(layer: Layer, key: Key, candidates: readonly BindingStatement[], served: readonly Node[]): Node | undefined {
  const contextual = key.head === CONTEXTUAL;
  const all = candidates.filter((each) => !each.consumer !== contextual);
  // The lowest tier wins: an exact binding, then a template, then an exact default, then a default template.
  const tier = (each: BindingStatement): number => (each.yields ? 2 : 0) + (each.instantiate ? 1 : 0);
  const best = served.length ? 0 : Math.min(...all.map(tier));
  const tied = all.filter((each) => tier(each) === best);
  // A more specific pattern wins. Of two that are alike, the one with the narrower constraints does.
  const isNarrower = (one: Key, other: Key): boolean =>
    covers(other, one) && (!covers(one, other) || (serves(other, one) && !serves(one, other)));
  const areTemplates = best % 2 === 1;
  const winners = areTemplates ? tied.filter((each) => !tied.some((other) => isNarrower(other.key, each.key))) : tied;

  const [first] = winners;
  if (winners.length + served.length > 1) {
    const places = [
      ...winners.map((each) => `${nameOf(each.provides)}, bound${at(each.site)}`),
      ...served.map((each) => `${nameOf(key)}, a collection${at(each.site)}`),
    ];
    const shown = atMost(places);
    const name = contextual ? key.parts.map(nameOf).join(' for ') : nameOf(key);
    return conflict(
      key,
      layer,
      winners.every((each) => serves(each.key, first!.key))
        ? [
            'duplicate-binding',
            `${areTemplates ? nameOf(first!.provides) : name} is bound ${places.length} times`,
            ...shown,
            'Remove one, make one asDefault(), or replace one with override.',
          ]
        : [
            'ambiguous-binding',
            `${name} fits ${places.length} templates, and none is the most specific`,
            ...shown,
            `Add bind<${name}>(), or a template that is more specific than these.`,
          ],
    );
  }
  if (!first?.instantiate) return first ? nodeOf(first, layer) : served[0];
  try {
    return nodeOf(first.instantiate(key) as BindingStatement, layer, 'open-generic');
  } catch (error) {
    return conflict(key, layer, faultOf(error));
  }
}

/** Gives the node that the rules of `layer` itself have for `key`. Unlike `find`, it looks at no parent and no unbound class. */
export const bindingIn = (layer: Layer, key: Key): Node | undefined =>
  (layer.cache.get(key) as Node | undefined) ?? layer.once(key, () => choose(layer, key));
