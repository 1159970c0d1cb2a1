import { fail } from '../errors.js';
import { type Key, intern } from './key.js';
import { union } from './optional.js';

/** Whether a mapped type such as `Partial<T>` stays what it is, with this key for `T`. */
function isPlainObject({ form, head, name, parts }: Key): boolean {
  if (form === 'intersection') return parts.every(isPlainObject);
  if (form === 'shape') return name === 'object' || name === 'function';
  return form === 'variable' || form === 'class' || (form === 'type' && head !== 'Array' && head !== 'ReadonlyArray');
}

/** The part for which the checker would turn `pattern` into another type, which only it can compute. */
function reducingPart(pattern: Key, parts: readonly Key[]): Key | undefined {
  if (pattern.form === 'qualified')
    return ['any', 'never', 'null', 'undefined', '(null|undefined)'].includes(parts[0]!.id) ? parts[0] : undefined;
  const mapped = (pattern.detail ?? []) as readonly number[];
  return parts.find((part, index) => mapped.includes(index) && pattern.parts[index]!.open && !isPlainObject(part));
}

/** `pattern`, with `values[n]` in place of its variable number `n`. A variable without a value stays. */
export function substitute(pattern: Key, values: readonly (Key | null | undefined)[]): Key {
  if (!pattern.open) return pattern;
  const { form, head, name, detail } = pattern;
  if (form === 'variable') return values[detail as number] ?? pattern;

  const parts = pattern.parts.map((part) => substitute(part, values));
  if (form === 'union') return union(parts);
  if (form === 'local') return intern('class', parts[0]!.head, name, parts.slice(1));
  const culprit = reducingPart(pattern, parts);
  if (culprit) {
    fail([
      'free-type-parameter',
      `${pattern} has no key at run time with ${culprit} in it: the compiler would reduce it to another type`,
      'Write the whole type out where its arguments are known.',
    ]);
  }
  return intern(form, head, name, parts, detail);
}
