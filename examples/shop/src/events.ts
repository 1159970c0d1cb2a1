import { declareSet, forAll, injectable } from 'typekey';

export interface Handler<Event> {
  handle(event: Event): void;
}

@injectable()
export class Publisher<Event> {
  constructor(private readonly handlers: readonly Handler<Event>[]) {}

  publish(event: Event): void {
    for (const handler of this.handlers) handler.handle(event);
  }
}

/** An event may have no handlers. */
export const events = forAll(<Event>() => declareSet<Handler<Event>>());
