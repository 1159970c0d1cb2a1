import { fail } from '../errors.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { intern } from './intern.js';
import { admits, union } from './optional.js';

/** Whether the checker leaves `Partial<T>` as it is, with this key for `T`. It turns `Partial<string>` into `string`. */
function isPlainObject({ form, head, name, parts }: Key): boolean {
  if (form === 'intersection') return parts.every(isPlainObject);
  if (form === 'shape') return name === 'object' || name === 'function';
  return form === 'variable' || form === 'class' || (form === 'type' && head !== 'Array' && head !== 'ReadonlyArray');
}

/** Finds a part that makes the checker reduce `pattern` to another type, such as the `string` in `Partial<string>`. */
function reducingPart(pattern: Key, parts: readonly Key[]): Key | undefined {
  if (pattern.form === 'qualified')
    return ['any', 'never', 'null', 'undefined', '(null|undefined)'].includes(parts[0]!.id) ? parts[0] : undefined;
  const mapped = (pattern.detail ?? []) as readonly number[];
  return parts.find((part, index) => mapped.includes(index) && pattern.parts[index]!.open && !isPlainObject(part));
}

/**
 * Under `exactOptionalPropertyTypes`, `{ a?: T }` with `1 | undefined` for `T` is not `{ a?: 1 }`, and its head says so
 * with `(*)`. A shape's detail lists such parts, as `~position`.
 */
function exactHead({ head, detail, parts }: Key, values: readonly (Key | null | undefined)[]): string {
  const admitsUndefined = (part: Key): boolean => part.open && admits(substitute(part, values), undefined);
  let index = -1;
  return head.replace(/\*/g, () =>
    (detail as number[]).includes(~++index) && parts[index]!.parts.some(admitsUndefined) ? '(*)' : '*',
  );
}

/** `pattern`, with `values[n]` in place of its variable number `n`. A variable without a value stays. */
export function substitute(pattern: Key, values: readonly (Key | null | undefined)[]): Key {
  if (!pattern.open) return pattern;
  const { form, head, name, detail } = pattern;
  if (form === 'variable') return values[detail as number] ?? pattern;

  const parts = pattern.parts.map((part) => substitute(part, values));
  if (form === 'union') return union(parts);
  if (form === 'local') return intern('class', parts[0]!.head, name, parts.slice(1), undefined, parts[0]!.local);
  if (form === 'shape' && detail)
    return intern(form, exactHead(pattern, values), name, parts, parts.some((part) => part.open) ? detail : undefined);
  const culprit = reducingPart(pattern, parts);
  if (culprit) {
    fail([
      'free-type-parameter',
      `${nameOf(pattern)} has no key at run time with ${nameOf(culprit)} in it: the compiler would reduce it to another type`,
      'Write the whole type out where its arguments are known.',
    ]);
  }
  return intern(form, head, name, parts, detail, pattern.local);
}
