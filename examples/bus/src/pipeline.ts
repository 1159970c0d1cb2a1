// What happens round a handler. Each template's constraint says which messages it is for.
import { type Provider, declareSet, decorate, forAll } from 'typekey';
import type { Handler } from './bus.js';

/** Gives a complaint, or nothing. */
export type Validator<M> = (message: M) => string | undefined;

class Validating<M> implements Handler<M> {
  constructor(
    private readonly inner: Handler<M>,
    private readonly validators: Validator<M>[],
  ) {}

  handle(message: M): string {
    const complaints = this.validators.flatMap((validate) => validate(message) ?? []);
    return complaints.length ? `refused: ${complaints.join(', ')}` : this.inner.handle(message);
  }
}

class Transactional<M> implements Handler<M> {
  constructor(private readonly inner: Handler<M>) {}

  handle(message: M): string {
    try {
      const result = this.inner.handle(message);
      console.log('  commit');
      return result;
    } catch (error) {
      console.log('  roll back');
      throw error;
    }
  }
}

/** It takes a provider, so that each try has a new handler and a new transaction. */
class Retrying<M extends { readonly tries: number }> implements Handler<M> {
  constructor(private readonly inner: Provider<Handler<M>>) {}

  handle(message: M, left = message.tries): string {
    try {
      return this.inner.get().handle(message);
    } catch (error) {
      if (left <= 1) throw error;
      return this.handle(message, left - 1);
    }
  }
}

/** The first written is innermost. */
export const pipeline = [
  forAll(<M extends { readonly effect: 'write' }>() => decorate<Handler<M>>().with(Transactional<M>)),
  forAll(<M extends { readonly tries: number }>() => decorate<Handler<M>>().with(Retrying<M>)),
  forAll(<M>() => [declareSet<Validator<M>>(), decorate<Handler<M>>().with(Validating<M>)]),
];
