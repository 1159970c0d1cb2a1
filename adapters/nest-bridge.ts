// Passes objects from Nest to one family of injectors: those that `fromNest` names, and a test's fakes of those that `toNest` does.
import { setImmediate } from 'node:timers/promises';
import { fail } from '../runtime/errors.js';
import type { Node } from '../runtime/graph/model.js';
import type { LayerInjector } from '../runtime/injector.js';
import { nameOf } from '../runtime/keys/print.js';
import { isHeld } from '../runtime/graph/linkage.js';
import { remember } from '../runtime/maps.js';
import { slotOf } from '../runtime/provision/layer-state.js';
import { replaceSingleton } from '../runtime/scopes/caches.js';
import { request } from '../runtime/scopes/requests.js';
import { Singleton } from '../runtime/scopes/scope.js';
import type { NestApplication } from './nest-application.js';
import { NestHooks } from './nest-hooks.js';
import { type NestToken, nestObjectOf } from './nest-rule.js';

/** @internal `roots`, and all that they need. */
export function reachedNodes(roots: readonly Node[], throughProviders: boolean): Node[] {
  const reached = new Set(roots);
  for (const { targets, plan } of reached)
    targets.forEach((target, index) => (throughProviders || isHeld(plan.dependencies[index]!)) && reached.add(target));
  return [...reached];
}

/** @internal Every node that `injector` has linked so far. */
export const nodesOf = ({ layer }: LayerInjector): Node[] =>
  reachedNodes(
    layer.chain.flatMap(({ nodes }) => [...nodes.values()].filter((node) => !node.placeholder)),
    true,
  );

function refusePerRequest({ key }: Node): never {
  const summary = `Nest makes ${nameOf(key)} for each request, since it or one of its dependencies is in Nest's request scope`;
  return fail(['invalid-rule', summary, 'Use fromNest only for providers in the default scope.'], key);
}

class Bridge {
  readonly hooks = new NestHooks();
  /** What `toNest` provides to the application, by its factory. */
  readonly provided = new Map<unknown, { readonly token: NestToken<unknown>; readonly node: Node }>();
  private readonly overrides = new Map<Node, Promise<void>>();

  /** Takes `value` as what the `fromNest` binding `node` gives. */
  receive(application: NestApplication, node: Node, value: unknown): void {
    const object = nestObjectOf(node)!;
    if (application.isPerRequest(object.token, value)) refusePerRequest(node);
    if (!object.box) this.hooks.followNests(slotOf(node), value);
    else if (object.box[0] !== value) {
      fail([
        'invalid-rule',
        `Nest has given two different objects for ${nameOf(node.key)}`,
        'Make an injector for each Nest application, and use fromNest only for providers in the default scope.',
      ]);
    }
    object.box = [value];
  }

  /** Asks Nest for the object of `node`, and receives it. */
  async take(application: NestApplication, node: Node): Promise<void> {
    const { token } = nestObjectOf(node)!;
    const [value] = await application.take(token).catch((error) => {
      if (application.isPerRequest(token)) refusePerRequest(node);
      throw error;
    });
    this.receive(application, node, value);
  }

  /** The same, for an asker that Nest's object may be waiting for. It waits one turn: a later failure goes to whoever needs the object. */
  takeSoon(application: NestApplication, node: Node): Promise<void> {
    const taken = this.take(application, node);
    taken.catch((error: Error) => (nestObjectOf(node)!.failure = error));
    return Promise.race([taken, setImmediate()]);
  }

  /** Where a test has overridden the `toNest` provider of one of `nodes`, has the injector give the test's fake too. */
  async applyOverrides(application: NestApplication, nodes: readonly Node[], asker?: NestToken<unknown>): Promise<void> {
    const wanted = new Set(nodes);
    for (const { token, node } of this.provided.values()) {
      if (token === asker || !wanted.has(node)) continue;
      const providers = application.providersOf(token);
      if (!providers[0] || providers.some(({ metatype }) => this.provided.has(metatype))) continue;
      const fake = (): Promise<[unknown]> => application.from(providers[0]!).take(token);
      await remember(this.overrides, node, async () => {
        const slot = slotOf(node);
        if (slot.scope === Singleton && !slot.ready) return replaceSingleton(slot, (await fake())[0]);
        if (!nodes.some(({ targets }) => targets.includes(node))) return;
        const why = slot.ready ? 'the injector has built the real one already' : 'it is not a singleton';
        const summary = `Nest's provider of ${nameOf(node.key)} is overridden, but the injector can't give the fake: ${why}`;
        fail(['invalid-rule', summary, "Put the fake in the injector's rules, with override."], node.key);
      });
    }
  }

  /** Builds each eager singleton that was waiting for Nest, and now has what it needs. */
  async buildEager(application: NestApplication, injector: LayerInjector): Promise<void> {
    for (const node of nodesOf(injector)) {
      const slot = slotOf(node);
      if (!slot.eager || !slot.deferred || slot.ready || slot.async || slot.scope !== Singleton) continue;
      const reached = reachedNodes([node], true);
      if (reached.some((each) => nestObjectOf(each) && !nestObjectOf(each)!.box)) continue;
      await this.applyOverrides(application, reached);
      request(slot, slot.owner);
    }
  }
}

const bridges = new WeakMap<object, Bridge>();

/** @internal */
export const bridgeOf = ({ state }: LayerInjector): Bridge => remember(bridges, state.root, () => new Bridge());
