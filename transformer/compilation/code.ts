// Code that has yet to be put in a file, which gives the runtime its name and each key its place.
import type * as ts from 'typescript';
import type { Key } from '../../runtime/keys/key.js';
import { remember } from '../../runtime/maps.js';

// No literal has these characters in it as they are.
/** Stands for the runtime. */
export const RUNTIME = '\u0001';
const KEY = '\u0002';

/** Thrown at what can't be written out as code. With no `node`, it is reported at the injector. */
export class NotCompilable extends Error {
  constructor(
    message: string,
    readonly node?: ts.Node,
  ) {
    super(message);
  }
}

/** A string literal. ES2015 has no line or paragraph separators in those. */
export const literal = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);

export const list = (items: readonly string[]): string => `[${items.join(', ')}]`;

/** A call of one of the runtime's functions. */
export const call = (name: string, ...args: readonly (string | undefined)[]): string =>
  `${RUNTIME}.${name}(${args.filter((each) => each !== undefined).join(', ')})`;

export const record = (entries: Iterable<readonly [string, string]>, isQuoted = false): string =>
  `{ ${[...entries].map(([name, value]) => `${!isQuoted && /^[a-z]+$/i.test(name) ? name : literal(name)}: ${value}`).join(', ')} }`;

const LEAST_PARSED = 2000;

/** A long literal as JSON, which an engine reads several times as fast as it compiles code. */
export function constant(code: string): string {
  try {
    return code.length < LEAST_PARSED ? code : `JSON.parse(${literal(JSON.stringify(JSON.parse(code)))})`;
  } catch {
    return code;
  }
}

/** The parameters and the body of a class's maker. The engine inlines a `new` that always meets the same class. */
export function makerOf(arity: number): [parameters: string[], body: string] {
  const each = (write: (index: number) => string): string[] => Array.from({ length: arity }, (_, index) => write(index));
  const values = each((index) => `const v${index} = p${index}(s); `).join('');
  const body = `${values}enter(); return new C(${each((index) => `v${index}`).join(', ')});`;
  return [['C', 'enter', ...each((index) => `p${index}`)], `return (s) => { ${body} };`];
}

/** The keys of one piece of code. */
export class Keys {
  /** Those that the code needs as objects, each with its number. */
  readonly real = new Map<Key, number>();

  id({ id, name }: Key): string {
    if (/@read\d/.test(id))
      throw new NotCompilable(
        `${name} is declared in a function, and is another class each time that runs. Move it out of the function.`,
      );
    return literal(id);
  }

  object(key: Key): string {
    this.id(key);
    return `${KEY}${remember(this.real, key, () => this.real.size)}${KEY}`;
  }

  /** The code with the runtime's name, and with what `write` gives for each key. */
  fill(code: string, runtime: string, write: (key: Key) => string): string {
    const keys = [...this.real.keys()];
    return code
      .split(KEY)
      .map((part, index) => (index % 2 ? write(keys[Number(part)]!) : part.replaceAll(RUNTIME, runtime)))
      .join('');
  }
}
