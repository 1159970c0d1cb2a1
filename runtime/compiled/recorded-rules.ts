// In a compiled application, a rule only carries values. The build knows what it means, and finds it by its signature.
import type { Key } from '../keys/key.js';
import type { Scope } from '../scopes/scope.js';

/** What a rule was given. */
export interface Written {
  /** Its function, its keys and its kind of target: `bind app#Db to app#Sql`. Rules with one signature link alike. */
  readonly signature: string;
  /** The arguments of its first call: a map's entry, a matcher, a template, or modules. */
  readonly args: readonly any[];
  /** Its class, its factory or its value. */
  readonly value?: any;
  readonly scope?: Scope | undefined;
  readonly eager?: boolean | undefined;
  readonly position?: number | undefined;
  readonly onStart?: ((value: any) => unknown) | undefined;
  readonly onStop?: ((value: any) => unknown) | undefined;
}

/** The parts of a key that tell it from others. The build's own data for a key has them too. */
interface Shape {
  readonly form: string;
  readonly id: string;
  readonly head: string;
  readonly open: boolean;
  readonly parts: readonly Shape[];
}

/** A key's id; or, for a key in a template, a text that does not depend on the names of its variables. */
export const textOfKey = ({ form, id, head, open, parts }: Shape): string =>
  !open ? id : form === 'variable' ? '?' : `${head}<${(/^[|&]$/.test(head) ? parts.map(textOfKey).sort() : parts.map(textOfKey)).join()}>`;

/** What an argument adds to a signature. The build has put this very text in the place of each key that it knows. */
export function textOf(argument: any): string {
  if (typeof argument === 'string') return ` ${argument}`;
  // The description of a class starts with its key, and so does that of each parameter.
  if (Array.isArray(argument)) return Array.isArray(argument[0]) ? argument.map(textOf).join('') : textOf(argument[0]);
  const { form, sealed, permitDuplicates } = (argument ?? 0) as Partial<Key> & Record<string, unknown>;
  return form && typeof argument === 'object' ? textOf(textOfKey(argument as Key)) : (sealed ?? permitDuplicates) ? ' !' : '';
}

class RecordedRule {
  constructor(readonly written: Written) {}

  private set(changes: Partial<Written>): RecordedRule {
    return new RecordedRule(Object.assign({}, this.written, changes));
  }

  private target(method: string, value: unknown, about?: unknown): RecordedRule {
    return this.set({ signature: `${this.written.signature} ${method}${textOf(about)}`, value });
  }

  to(target: unknown, about = target): RecordedRule {
    return this.target('to', target, about);
  }

  toConstructor(target: unknown, about: unknown): RecordedRule {
    return this.target('toConstructor', target, about);
  }

  toProvider(target: unknown, about: unknown): RecordedRule {
    return this.target('toProvider', target, about);
  }

  toValue(value: unknown): RecordedRule {
    return this.target('toValue', value);
  }

  toFactory(factory: unknown, about: unknown): RecordedRule {
    return this.target('toFactory', factory, about);
  }

  toAsyncFactory(factory: unknown, about: unknown): RecordedRule {
    return this.target('toAsyncFactory', factory, about);
  }

  with(target: unknown, about: unknown): RecordedRule {
    return this.target('with', target, about);
  }

  withFactory(factory: unknown, about: unknown): RecordedRule {
    return this.target('withFactory', factory, about);
  }

  suppliedBy(scope: Scope): RecordedRule {
    return this.target('suppliedBy', scope).in(scope);
  }

  asDefault(): RecordedRule {
    return this.target('asDefault', this.written.value);
  }

  for(consumer: unknown): RecordedRule {
    return this.target('for', this.written.value, consumer);
  }

  /** A scope is not there in a cycle of imports. That must fail, and not mean `Transient`. */
  in(scope = {} as Scope): RecordedRule {
    return this.set({ scope });
  }

  eager(): RecordedRule {
    return this.set({ eager: true });
  }

  order(position: number): RecordedRule {
    return this.set({ position });
  }

  onStart(onStart: Written['onStart']): RecordedRule {
    return this.set({ onStart });
  }

  onStop(onStop: Written['onStop']): RecordedRule {
    return this.set({ onStop });
  }
}

/** Stands for `bind`, `forAll` and all their kin. The last argument is the name of that function. */
export function rule(...args: any[]): RecordedRule {
  let signature = args.pop() as string;
  // A map's entry is a value, even if it is a string or a key.
  for (let index = signature === 'intoMap' ? 1 : 0; index < args.length; index++) signature += textOf(args[index]);
  return new RecordedRule({ signature, args, value: args[0] });
}
