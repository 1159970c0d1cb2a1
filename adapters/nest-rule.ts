// The rule for one of Nest's objects. It imports nothing of Nest's, so the build's graph check can run it.
import { fail } from '../runtime/errors.js';
import type { AnyClass } from '../runtime/graph/descriptions.js';
import type { Reified, Site } from '../runtime/graph/markers.js';
import { type Layer, Node } from '../runtime/graph/model.js';
import { plan } from '../runtime/graph/plans.js';
import type { Key } from '../runtime/keys/key.js';
import { nameOf } from '../runtime/keys/print.js';
import { type BindingStatement, bindings } from '../runtime/linking/bindings.js';
import { given } from '../runtime/rules/key-of.js';
import { type Rule, defineRule } from '../runtime/rules/rule.js';

/** What Nest knows a provider by. */
export type NestToken<T> = AnyClass<T> | string | symbol | NewableFunction | CallableFunction;

/** @internal Where one injector keeps one of Nest's objects, once Nest has handed it over. */
export interface NestObject {
  readonly token: NestToken<unknown>;
  box?: [value: unknown];
  /** Why Nest could not hand it over. */
  failure?: Error;
}

const objects = new WeakMap<Node, NestObject>();

/** @internal What `node` gives, if that is one of Nest's objects. */
export const nestObjectOf = (node: Node): NestObject | undefined => objects.get(node);

function nestNode(key: Key, token: NestToken<unknown>, layer: Layer, site: Site | undefined): Node {
  const object: NestObject = { token };
  const read = (): unknown => {
    if (object.failure) throw object.failure;
    const advice =
      'Reach it through toNest, or once Nest has made its providers. A constructor takes it directly, not by a Provider.';
    return (object.box ?? fail(['missing-supply', `Nest has yet to hand over ${nameOf(key)}`, advice], key))[0];
  };
  const node = new Node(key, layer, { ...plan([], read), foreign: true, deferred: true }, { origin: 'explicit', site });
  objects.set(node, object);
  return node;
}

/** Binds `T` to Nest's provider of this token: `fromNest(Mailer)`, or `fromNest<Db>('DB')`. Nest goes on owning the object. */
export function fromNest<T>(token: NestToken<T>, key?: Reified<T>, site?: Site): Rule {
  const provides = given(key, 'fromNest');
  const node = (layer: Layer): Node => nestNode(provides, token, layer, site);
  return defineRule<BindingStatement>({ extension: bindings, key: provides, provides, site, plan: plan([], () => {}), node });
}
