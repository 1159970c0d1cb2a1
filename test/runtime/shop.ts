// The types that most of these tests wire together.
import { type Key, type Named, type Provider, Singleton, injectable } from 'typekey';

export interface User {
  name: string;
}
export interface Order {
  total: number;
}
export interface Remote {}
export interface Pair<A, B> {
  label: string;
}

export interface Repo<T> {
  readonly of: Key<T>;
}
export class MemoryRepo<T> implements Repo<T> {
  constructor(readonly of: Key<T>) {}
}
export class SqlRepo<T> implements Repo<T> {
  constructor(readonly of: Key<T>) {}
}

export interface Mailer {
  send(): string;
}
export class Smtp implements Mailer {
  send() {
    return 'smtp';
  }
}
export class Fake implements Mailer {
  send() {
    return 'fake';
  }
}

export type Dsn = Named<string, 'dsn'>;
export type A = Named<string, 'a'>;
export type B = Named<string, 'b'>;
export type C = Named<string, 'c'>;

@injectable()
export class Plain {}

@injectable({ scope: Singleton })
export class Clock {}

@injectable()
export class Needs<T> {
  constructor(readonly value: T) {}
}

@injectable({ scope: Singleton })
export class Keeps<T> {
  constructor(readonly value: T) {}
}

@injectable({ scope: Singleton })
export class Asks<T> {
  constructor(readonly provider: Provider<T>) {}
}
