import { labels } from '../process.js';
import { fillShape, hash, isSet } from './id.js';
import { type Key, isKey } from './key.js';

/** Past this many recursive keys inside one another, the text would say nothing new. */
const MOST_RECURSIVE = 3;

const LONGEST_NAME = 80;

/** @internal A key, or the transformer's plain data for one. */
type Printable<K> = Pick<Key, 'form' | 'head' | 'name' | 'recursive' | 'unaliased'> & { readonly parts: readonly K[] };

/** @internal A key as TypeScript source, with what `labelOf` gives in place of a part. `within` lists the recursive keys around it. */
export function print<K extends Printable<K>>(
  key: K,
  labelOf?: (part: K) => string | undefined,
  within: readonly K[] = [],
): string {
  const { form, head, name, parts } = key;
  const label = labelOf?.(key);
  if (label) return label;
  if (form === 'primitive' || (!parts.length && form !== 'shape')) return name;
  if (within.includes(key) || (key.recursive && within.length >= MOST_RECURSIVE)) return '…';

  const inner = key.recursive ? [...within, key] : within;
  const texts = parts.map((part) => print(part, labelOf, inner));
  const operand = (part: K, index: number): string =>
    !labelOf?.(part) &&
    (isSet(part.form) || (part.unaliased ?? part.name) === 'function' || texts[index]!.startsWith('readonly '))
      ? `(${texts[index]})`
      : texts[index]!;

  if (form === 'shape') return fillShape(head, texts);
  if (isSet(form)) {
    const last = (text: string): number => ['null', 'undefined'].indexOf(text);
    return parts
      .map(operand)
      .sort((a, b) => last(a) - last(b))
      .join(` ${head} `);
  }
  if (head === 'Array' || head === 'ReadonlyArray') return `${head === 'Array' ? '' : 'readonly '}${operand(parts[0]!, 0)}[]`;
  const generic = form !== 'qualified' ? name : parts[1]!.head[0] === '"' ? 'Named' : 'Qualified';
  return `${generic}<${texts.join(', ')}>`;
}

/** Names a key for a message, as its user wrote it. A long name is cut, and ends in a hash so that it differs from others. */
export function nameOf(key: Key): string {
  const text = print(key, (part) => labels.get(part));
  return text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME - 12)}…#${hash(key.id).slice(3, 7)}` : text;
}

/** @internal Any value as text, whole. */
export function textOf(value: unknown): string {
  try {
    return String(value);
  } catch {
    return 'a value';
  }
}

/** Puts any value into one line for a message. A key reads as its user wrote it, and an error as its first line. */
export function describe(value: unknown): string {
  return isKey(value) ? nameOf(value) : textOf(value).split('\n')[0]!;
}
