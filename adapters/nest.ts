// A bridge to Nest. Each side lists what it needs of the other, so Nest orders them and a class can move at any time.
import type { Reified } from '../runtime/graph/markers.js';
import type { Injector, LayerInjector } from '../runtime/injector.js';
import { resolve } from '../runtime/linking/resolve.js';
import { slotOf } from '../runtime/provision/layer-state.js';
import { prepare } from '../runtime/provision/prepare.js';
import { given } from '../runtime/rules/key-of.js';
import { APPLICATION_TOKENS, NestApplication } from './nest-application.js';
import { bridgeOf, nodesOf, reachedNodes } from './nest-bridge.js';
import { type NestToken, nestObjectOf } from './nest-rule.js';

export { type NestToken, fromNest } from './nest-rule.js';

/** An entry for a Nest module's `providers`. */
export interface NestProvider {
  readonly provide: NestToken<any>;
  readonly inject: NestToken<any>[];
  readonly useFactory: (...values: any[]) => unknown;
}

const applicationIn = (values: unknown[]): NestApplication =>
  new NestApplication(...(values.slice(-APPLICATION_TOKENS.length) as ConstructorParameters<typeof NestApplication>));

/** Nest's provider of the injector's `T`, under this token: `toNest(injector, Orders)`, or `toNest<Repo<User>>(injector, 'USERS')`. */
export function toNest<T>(injector: Injector, token: NestToken<T>, key?: Reified<T>): NestProvider {
  const wanted = given(key, 'toNest');
  const own = injector as unknown as LayerInjector;
  const bridge = bridgeOf(own);
  const node = resolve(own.layer, { key: wanted })!;
  const slot = prepare(own.layer, wanted, node);
  const reached = reachedNodes([node], true);
  const held = reachedNodes([node], false).filter(nestObjectOf);
  // These are not in `inject`, so a `Provider` breaks a cycle for Nest too.
  const behindProviders = reached.filter((each) => nestObjectOf(each) && !held.includes(each));

  async function useFactory(...values: unknown[]): Promise<unknown> {
    const application = applicationIn(values);
    held.forEach((each, index) => bridge.receive(application, each, values[index]));
    await Promise.all(behindProviders.map((each) => bridge.takeSoon(application, each)));
    await bridge.applyOverrides(application, reached, token);
    const value = slot.async ? await injector.getAsync(wanted) : injector.get(wanted);
    bridge.hooks.followTypekeys(slot, value, () => application.newHookHolder());
    await bridge.buildEager(application, own);
    return value;
  }

  return {
    provide: token,
    // Nest reads this only if the provider's module is part of the application.
    get inject() {
      bridge.provided.set(useFactory, { token, node });
      return [...held.map((each) => nestObjectOf(each)!.token), ...APPLICATION_TOKENS];
    },
    useFactory,
  };
}

/** Nest's provider that has the injector's objects start and stop with the application, each in its turn. */
export function nestLifecycle(injector: Injector): NestProvider {
  const own = injector as unknown as LayerInjector;
  const bridge = bridgeOf(own);
  const { hooks } = bridge;
  hooks.managed.push(own);

  async function useFactory(...values: unknown[]): Promise<object> {
    const application = applicationIn(values);
    // Were these in `inject`, one in Nest's request scope would take this provider there too, and Nest would never run it.
    await Promise.all(
      nodesOf(own)
        .filter(nestObjectOf)
        .map((node) => bridge.take(application, node)),
    );
    await bridge.applyOverrides(application, nodesOf(own));
    await bridge.buildEager(application, own);
    Object.assign(application.newHookHolder(), {
      onModuleInit: () => hooks.start([...own.layer.nodes.values()].filter((node) => !node.placeholder).map(slotOf)),
      onModuleDestroy: () => hooks.stopUnused(),
    });
    return {
      onApplicationBootstrap: () => injector.start(),
      onApplicationShutdown: () => injector.dispose().finally(() => hooks.restore()),
    };
  }

  return { provide: Symbol('typekey.lifecycle'), inject: [...APPLICATION_TOKENS], useFactory };
}
