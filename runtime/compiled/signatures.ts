// A rule's signature is its function, its keys and its kind of target: `bind app#Db to app#Sql`. Rules with one signature link alike.
import type { Key } from '../keys/key.js';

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
  !open
    ? id
    : form === 'variable'
      ? '?'
      : `${head}<${(/^[|&]$/.test(head) ? parts.map(textOfKey).sort() : parts.map(textOfKey)).join()}>`;

/** What an argument adds to a signature. The build has put this very text in the place of each key that it knows. */
export function textOf(argument: any): string {
  if (typeof argument === 'string') return ` ${argument}`;
  // The description of a class starts with its key, and so does that of each parameter.
  if (Array.isArray(argument)) return Array.isArray(argument[0]) ? argument.map(textOf).join('') : textOf(argument[0]);
  const { form, sealed, permitDuplicates } = (argument ?? 0) as Partial<Key> & Record<string, unknown>;
  return form && typeof argument === 'object' ? textOf(textOfKey(argument as Key)) : (sealed ?? permitDuplicates) ? ' !' : '';
}
