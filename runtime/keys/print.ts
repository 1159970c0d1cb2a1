import { fillShape, isSet } from './id.js';
import type { Key } from './key.js';

/** Past this many recursive keys inside one another, the text would say nothing new. */
const MOST_RECURSIVE = 3;

/** A key as a person writes it. `within` lists the recursive keys that enclose it. */
export function print(key: Key, within: readonly Key[] = []): string {
  const { form, head, name, parts } = key;
  if (form === 'primitive' || (!parts.length && form !== 'shape')) return name;
  if (within.includes(key) || (key.recursive && within.length >= MOST_RECURSIVE)) return '…';

  const inner = key.recursive ? [...within, key] : within;
  const texts = parts.map((part) => print(part, inner));
  const operand = (part: Key, index: number): string =>
    isSet(part.form) || part.name === 'function' || texts[index]!.startsWith('readonly ') ? `(${texts[index]})` : texts[index]!;

  if (form === 'shape') return fillShape(head, texts);
  if (isSet(form)) {
    const last = (text: string): number => ['null', 'undefined'].indexOf(text);
    return parts
      .map(operand)
      .sort((a, b) => last(a) - last(b))
      .join(` ${head} `);
  }
  if (head === 'Array' || head === 'ReadonlyArray') return `${head === 'Array' ? '' : 'readonly '}${operand(parts[0]!, 0)}[]`;
  const label = form !== 'qualified' ? name : parts[1]!.head[0] === '"' ? 'Named' : 'Qualified';
  return `${label}<${texts.join(', ')}>`;
}
