// All that the bridge asks of a Nest application.
import { Inject } from '@nestjs/common';
import { ModuleRef, ModulesContainer } from '@nestjs/core';
import type { NestToken } from './nest-rule.js';

type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>;

/** @internal Nest's record of one provider. */
export type Wrapper = NonNullable<ReturnType<NestModule['providers']['get']>>;

/** @internal What a factory injects, in order to make a `NestApplication`. */
export const APPLICATION_TOKENS = [ModulesContainer, ModuleRef];

/** @internal An application, as one of its modules sees it. */
export class NestApplication {
  constructor(
    private readonly modules: ModulesContainer,
    private readonly module: ModuleRef,
  ) {}

  /** The providers of `token`, in any module. */
  providersOf(token: NestToken<unknown>): Wrapper[] {
    return [...this.modules.values()].flatMap(({ providers }) => providers.get(token) ?? []);
  }

  /** The same application, as the module of `provider` sees it. */
  from(provider: Wrapper): NestApplication {
    return new NestApplication(this.modules, provider.host!.getProviderByKey<ModuleRef>(ModuleRef).instance);
  }

  /** The object of `token`, once Nest has made it. Unlike a factory's `inject`, this adds no edge to Nest's graph. */
  async take(token: NestToken<unknown>): Promise<[unknown]> {
    // Nest's errors name the class that asks.
    class TypekeyInjector {
      constructor(readonly value: unknown) {}
    }
    Inject(token)(TypekeyInjector, undefined, 0);
    return [(await this.module.create(TypekeyInjector)).value];
  }

  /** Whether Nest makes the object of `token` for each request. `value` tells apart the providers of several modules. */
  isPerRequest(token: NestToken<unknown>, value?: unknown): boolean {
    const all = this.providersOf(token);
    const own = all.filter(({ instance }) => instance === value);
    return (own.length ? own : all).some((provider) => !provider.isDependencyTreeStatic());
  }

  /** Gives a new object whose hooks Nest calls with those of this module: after the others at the start, and before them at the end. */
  newHookHolder(): object {
    const host = [...this.modules.values()].find((each) => each.getProviderByKey(ModuleRef)?.instance === this.module)!;
    const [provide, useValue] = [Symbol('typekey.hooks'), {}];
    host.addProvider({ provide, useValue });
    // From version 12, Nest orders the hooks of one module by this.
    Object.assign(host.getProviderByKey(provide), { hierarchyLevel: Number.MAX_SAFE_INTEGER });
    return useValue;
  }
}
