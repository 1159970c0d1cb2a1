import { type Injector, type Reified, injectable } from 'typekey';

export interface Handler<M> {
  handle(message: M): string;
}

export interface Listener<E> {
  hear(event: E): void;
}

/** The build checks each call of `send` and `publish` with the type that it names. */
@injectable()
export class Bus {
  constructor(private readonly injector: Injector) {}

  send<M>(message: M, _key?: Reified<M>): string {
    return this.injector.get<Handler<M>>().handle(message);
  }

  publish<E>(event: E, _key?: Reified<E>): void {
    for (const listener of this.injector.get<Listener<E>[]>()) listener.hear(event);
  }
}
