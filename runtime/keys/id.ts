/** How a key is put together. The transformer and the runtime agree on these, and on the ids that they give. */
export type Form =
  /** An interface, an abstract class, or an alias that declares an object type. */
  | 'type'
  /** A class that could be constructed. */
  | 'class'
  /** A keyword type, a literal, an enum or one of its members. */
  | 'primitive'
  /** An inline object, function or tuple. Its head is its text, with a `*` where each part goes. */
  | 'shape'
  | 'union'
  | 'intersection'
  /** Its parts are the base and the qualifier. */
  | 'qualified'
  | 'variable'
  /** A local class. Its first part is a variable, which stands for one evaluation of the class. */
  | 'local';

/** How deep type arguments may nest. */
export const MAX_DEPTH = 64;
/** How many different parts a key may have, at any depth. */
export const MAX_PARTS = 10_000;
/** How many parts it may have when each is counted as often as it occurs, which is the work of printing it. */
const MAX_OCCURRENCES = 100_000;

interface Measured {
  readonly id: string;
  readonly depth: number;
  readonly size: number;
  readonly parts: readonly Measured[];
}

/** Whether a key is past a limit. A client's type, such as that of redis, repeats a few hundred parts thousands of times. */
export function isTooLarge(key: Measured): boolean {
  const within = new Map([[key.id, key]]);
  if (key.size > MAX_PARTS) for (const { parts } of within.values()) for (const part of parts) within.set(part.id, part);
  return key.depth > MAX_DEPTH || key.size > MAX_OCCURRENCES || within.size > MAX_PARTS;
}

const LONGEST_ID = 256;

/** 128 bits, from four multiply-and-shift lanes. It tells types apart; it is no defence against an adversary. */
export function hash(text: string): string {
  return [0x5bd1e995, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f]
    .map((multiplier) => {
      let state = multiplier;
      for (let index = 0; index < text.length; index++) {
        state = Math.imul(state ^ text.charCodeAt(index), multiplier);
        state ^= state >>> 15;
      }
      return (state >>> 0).toString(36).padStart(7, '0');
    })
    .join('');
}

/** Whether the order of a form's parts means nothing. */
export const isSet = (form: Form): boolean => form === 'union' || form === 'intersection';

/** Writes a shape's parts into its head. */
export function fillShape(head: string, parts: readonly string[]): string {
  let index = 0;
  return head.replace(/\*/g, () => parts[index++]!);
}

/** The id of a key, from the ids of its parts. Compiled code depends on every character of it. */
export function idOf(form: Form, head: string, parts: readonly string[]): string {
  const text = isSet(form)
    ? `(${[...parts].sort().join(head)})`
    : form === 'shape'
      ? `(${fillShape(head, parts)})`
      : parts.length
        ? `${head}<${parts.join()}>`
        : head;
  return text.length > LONGEST_ID ? `${text.slice(0, 64)}~${hash(text)}` : text;
}
