import { type ImplementedBy, type ProvidedBy, type Provider, Singleton, inject, injectable, injected } from 'typekey';
import type { Late } from './late.js';
import type { Box } from './types.js';

class Root {
  constructor(readonly early: Box<unknown>) {}
}

export class Base<T, Unkeyed> extends Root {
  readonly field = inject<Box<T[]>>();
  method?: Box<Set<T>>;
  unkeyed?: Unkeyed;
  constructor(readonly parameter: Box<T>) {
    super(inject<Box<[T]>>());
  }
  @injected() start(box: Box<Set<T>>) {
    this.method = box;
  }
}

@injectable({ scope: Singleton })
export class Service<T> extends Base<Map<T, 1>, keyof T> {}

@injectable()
export class Early {
  constructor(readonly late: Provider<Late>) {}
}

export interface Repo<T> extends ImplementedBy<MemoryRepo<T>> { readonly box: Box<T> }
export class MemoryRepo<T> {
  constructor(readonly box: Box<T>) {}
}
export interface Reader<T> extends ImplementedBy<Repo<T>> { readonly box: Box<T> }

export interface Clock extends ProvidedBy<ClockProvider> { readonly now: number }
export class ClockProvider {
  get() {
    return { now: 12 };
  }
}
