/** A class that gets added code, and whose line numbers the tests of stack traces and of coverage expect. */
export const GREETER = `import { Singleton, inject, injectable, type Key } from 'typekey';

@injectable({ scope: Singleton })
export class Greeter {
  readonly key = inject<Key<string>>();
  constructor(readonly other: Key<number>) {}
  greet(): never {
    throw new Error(this.key.name);
  }
  unused() {
    return 1;
  }
}
`;
