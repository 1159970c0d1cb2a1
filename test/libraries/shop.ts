// One library, and one application of it, for every way of publishing and installing.
import type { Files } from '../support/project';

export const LIBRARY: Files = {
  'src/repo.ts': `
    import type { ImplementedBy } from 'typekey';
    import type { MemoryRepo } from './memory.js';
    export interface Repo<T> extends ImplementedBy<MemoryRepo<T>> { readonly of: string; item?: T }`,
  'src/memory.ts': `
    import { keyOf } from 'typekey';
    export class MemoryRepo<T> { readonly of = String(keyOf<T>()); item?: T }`,
  'src/clock.ts': `
    import type { ImplementedBy } from 'typekey';
    export interface Clock extends ImplementedBy<SystemClock> { now(): number }
    export class SystemClock { now() { return 12; } }`,
  'src/service.ts': `
    import { type Named, Singleton, inject, injectable } from 'typekey';
    import type { Repo } from './repo.js';
    export interface Settings { readonly currency: string }
    export type Hook<T> = (value: T) => void;
    export enum Level { Low, High }
    @injectable({ scope: Singleton })
    export class Service<T> {
      readonly all = inject<Repo<T[]>>();
      constructor(readonly repo: Repo<T>, readonly settings: Settings | undefined, readonly name?: Named<string, 'shop'>) {}
    }`,
  'src/index.ts': `
    import { type Module, type Named, type Reified, bind, keyOf } from 'typekey';
    import type { Repo } from './repo.js';
    import type { Hook, Level, Service, Settings } from './service.js';
    export type { Repo } from './repo.js';
    export { MemoryRepo } from './memory.js';
    export type { Clock } from './clock.js';
    export { SystemClock } from './clock.js';
    export { type Hook, Level, Service, type Settings as ShopSettings } from './service.js';
    export const shop: Module = [bind<Settings>().toValue({ currency: 'EUR' }), bind<Named<string, 'shop'>>().toValue('corner')];
    export const repoKey = <T>(key?: Reified<T>) => keyOf<Repo<T>>();
    export const everything: object = keyOf<[Service<Settings>, Hook<Level>, Level.Low]>();`,
};

export const APPLICATION = `
  import { createInjector, injectable, keyOf } from 'typekey';
  import { everything, repoKey, shop } from 'shop';
  import type { Clock, Hook, Level, Repo, Service, ShopSettings } from 'shop';
  import { Service as Base } from 'shop';
  interface Order { id: number }
  @injectable() class Special extends Base<Date> {}
  const injector = createInjector(shop);
  const service = injector.get<Service<Order>>();
  const all = keyOf<[Service<ShopSettings>, Hook<Level>, Level.Low]>();
  console.log(service.repo.of, service.all.of, service.settings?.currency, service.name, service === injector.get<Service<Order>>());
  console.log(injector.get<Special>().all.of, injector.get<Repo<1>>().of, injector.get<Clock>().now());
  console.log(repoKey<Order>() === keyOf<Repo<Order>>(), all === everything, all.id);`;

export const PRINTS = [
  'Order Order[] EUR corner true',
  'Date[] 1 12',
  'true true ([shop#Service<shop#ShopSettings>, shop#Hook<shop#Level>, shop#Level["Low"]])',
];

/** What a bundler of declarations makes of the library: one file, in which names that clash are changed. */
export const BUNDLED_DECLARATIONS = `
  import { ImplementedBy, Key, Module, Named, Reified } from 'typekey';
  declare class MemoryRepo<T> { readonly of: string; item?: T }
  interface Repo$1<T> extends ImplementedBy<MemoryRepo<T>> { readonly of: string; item?: T }
  interface Clock extends ImplementedBy<SystemClock> { now(): number }
  declare class SystemClock { now(): number }
  interface Settings { readonly currency: string }
  type Hook<T> = (value: T) => void;
  declare enum Level { Low = 0, High = 1 }
  declare class Service$1<T> {
    readonly repo: Repo$1<T>;
    readonly settings: Settings | undefined;
    readonly name?: Named<string, 'shop'> | undefined;
    readonly all: Repo$1<T[]>;
    constructor(repo: Repo$1<T>, settings: Settings | undefined, name?: Named<string, 'shop'> | undefined);
  }
  declare const shop: Module;
  declare const repoKey: <T>(key?: Reified<T>) => Key<Repo$1<T>>;
  declare const everything: object;
  export { type Clock, type Hook, Level, MemoryRepo, type Repo$1 as Repo, Service$1 as Service, type Settings as ShopSettings, SystemClock, everything, repoKey, shop };`;
