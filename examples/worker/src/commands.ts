import { type Provider, injectable } from 'typekey';
import { z } from 'zod';

const Open = z.object({ type: z.literal('open'), name: z.string(), balance: z.number().int() });
export type Open = z.infer<typeof Open>;

const Transfer = z.object({ type: z.literal('transfer'), from: z.string(), to: z.string(), amount: z.number().int().positive() });
export type Transfer = z.infer<typeof Transfer>;

export const Command = z.discriminatedUnion('type', [Open, Transfer]);
export type Command = z.infer<typeof Command>;

export interface Handler<C extends Command> {
  handle(command: C): Promise<void>;
}

/**
 * Which command a job has is known only at run time, so this asks for each handler, and builds the one that it needs. A command
 * with no case here, or with no binding, fails the build.
 */
@injectable()
export class Dispatcher {
  constructor(
    private readonly open: Provider<Handler<Open>>,
    private readonly transfer: Provider<Handler<Transfer>>,
  ) {}

  dispatch(command: Command): Promise<void> {
    switch (command.type) {
      case 'open':
        return this.open.get().handle(command);
      case 'transfer':
        return this.transfer.get().handle(command);
    }
  }
}
