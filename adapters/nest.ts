// A bridge to Nest. Each side lists what it needs of the other, so Nest orders them and a class can move at any time.
import { fail } from '../runtime/errors.js';
import type { AnyClass } from '../runtime/graph/descriptions.js';
import type { Reified, Site } from '../runtime/graph/markers.js';
import { type Layer, Node } from '../runtime/graph/model.js';
import { plan } from '../runtime/graph/plans.js';
import type { Injector, LayerInjector } from '../runtime/injector.js';
import type { Key } from '../runtime/keys/key.js';
import { nameOf } from '../runtime/keys/print.js';
import { type BindingStatement, bindings } from '../runtime/linking/bindings.js';
import { resolve } from '../runtime/linking/resolve.js';
import { prepare } from '../runtime/provision/prepare.js';
import { given } from '../runtime/rules/key-of.js';
import { type Rule, defineRule } from '../runtime/rules/rule.js';

const layerOf = (injector: Injector): Layer => (injector as unknown as LayerInjector).layer;

/** What Nest knows a provider by. */
export type NestToken<T> = AnyClass<T> | string | symbol | NewableFunction | CallableFunction;

/** An entry for a Nest module's `providers`. */
export interface NestProvider {
  readonly provide: NestToken<any>;
  readonly inject: NestToken<any>[];
  readonly useFactory: (...values: any[]) => unknown;
}

/** Where one injector keeps one of Nest's objects, once Nest has handed it over. */
interface Slot {
  readonly key: Key;
  readonly token: NestToken<unknown>;
  filled?: [value: unknown];
}

const slots = new WeakMap<object, Slot>();

function slotNode(key: Key, token: NestToken<unknown>, layer: Layer, site: Site | undefined): Node {
  const slot: Slot = { key, token };
  const advice = 'Reach it through toNest, or after the hooks of nestLifecycle have begun. It is too early for an eager binding.';
  const read = (): unknown =>
    (slot.filled ?? fail(['missing-supply', `Nest has yet to hand over ${nameOf(key)}`, advice], key))[0];
  const node = new Node(key, layer, { ...plan([], read), foreign: true }, { origin: 'explicit', site });
  slots.set(node, slot);
  return node;
}

/** Binds `T` to Nest's provider of this token: `fromNest(Mailer)`, or `fromNest<Db>('DB')`. Nest goes on owning the object. */
export function fromNest<T>(token: NestToken<T>, key?: Reified<T>, site?: Site): Rule {
  const provides = given(key, 'fromNest');
  const node = (layer: Layer): Node => slotNode(provides, token, layer, site);
  return defineRule<BindingStatement>({ extension: bindings, key: provides, provides, site, plan: plan([], () => {}), node });
}

function fill(slot: Slot, value: unknown): void {
  if (slot.filled && slot.filled[0] !== value) {
    fail([
      'invalid-rule',
      `Nest has given two different objects for ${nameOf(slot.key)}`,
      'Make an injector for each Nest application, and use fromNest only for providers in the default scope.',
    ]);
  }
  slot.filled = [value];
}

/** A provider that takes from Nest all that these nodes reach, and then calls `make`. */
function providerFor(provide: NestToken<any>, roots: readonly Node[], make: () => unknown): NestProvider {
  const reached = new Set(roots);
  for (const node of reached) for (const target of node.targets) reached.add(target);
  const needed = [...reached].flatMap((node) => slots.get(node) ?? []);
  return {
    provide,
    inject: needed.map(({ token }) => token),
    useFactory(...values) {
      needed.forEach((slot, index) => fill(slot, values[index]));
      return make();
    },
  };
}

/** Nest's provider of the injector's `T`, under this token: `toNest(injector, Orders)`, or `toNest<Repo<User>>(injector, 'USERS')`. */
export function toNest<T>(injector: Injector, token: NestToken<T>, key?: Reified<T>): NestProvider {
  const wanted = given(key, 'toNest');
  const layer = layerOf(injector);
  const node = resolve(layer, { key: wanted });
  const { async } = prepare(layer, wanted, node);
  return providerFor(token, [node!], () => (async ? injector.getAsync(wanted) : injector.get(wanted)));
}

/** Nest's provider that starts the injector with the application, and disposes it on shutdown. */
export function nestLifecycle(injector: Injector): NestProvider {
  const nodes = layerOf(injector).chain.flatMap((layer) => [...layer.nodes.values()]);
  return providerFor(Symbol('typekey.lifecycle'), nodes, () => ({
    onModuleInit: () => injector.start(),
    onApplicationShutdown: () => injector.dispose(),
  }));
}
