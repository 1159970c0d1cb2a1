// Turns the transformer's terms into the runtime's keys.
import type * as ts from 'typescript';
import { intern, internRecursive } from '../../runtime/composition/intern.js';
import type { Key } from '../../runtime/keys/key.js';
import { labels } from '../../runtime/process.js';
import { instanceOf } from '../../runtime/rules/constraints.js';
import type { Compiler } from '../analysis/compiler.js';
import type { Pattern } from '../analysis/results.js';
import type { Term } from '../analysis/types/term.js';

/** The symbol of a head that has been part of a key. */
export const symbolOfHead = (compiler: Compiler, head: string): ts.Symbol | undefined =>
  compiler.lookUp(symbolOfHead, declaredHead(head));

export function noteSymbol(compiler: Compiler, { head, symbol }: Pick<Term, 'head' | 'symbol'>): void {
  if (symbol) compiler.tableOf(symbolOfHead).set(head, symbol);
}

/** The key of one evaluation of a local class. Only the runtime knows its number, so the build has its own `tag`. */
export const evaluationKey = (head: string, name: string, tag: number): Key => intern('class', `${head}@read${tag}`, name);

/** A head without the number of a local class's evaluation. */
export const declaredHead = (head: string): string => head.replace(/(?<=~\d+)@\d+$|@read\d+$/, '');

export function keyOfTerm(compiler: Compiler, term: Term): Key {
  const known = compiler.tableOf<string, Key>(keyOfTerm);
  const { id, form, head, name, detail, recursive } = term;
  if (known.has(id)) return known.get(id)!;
  noteSymbol(compiler, term);
  const [knot, tie] = recursive ? internRecursive(id, form, head, name) : [];
  if (knot) known.set(id, knot);
  const parts = term.parts.map((part) => keyOfTerm(compiler, part));
  tie?.(parts);
  const key = knot ?? intern(form, head, name, parts, detail);
  // Keys outlive the program. A label that an earlier program gave this one may have been renamed since.
  labels.delete(key);
  return known.set(id, key).get(id)!;
}

/** The key of a pattern, with some evaluation of each local class. Its type parameters stay variables. */
export function keyOfPart(compiler: Compiler, { term, sources }: Pattern): Key {
  const values = sources.map((source) =>
    source.kind === 'local' ? intern('class', `${source.head}@0`, source.name) : undefined,
  );
  const key = keyOfTerm(compiler, term);
  return instanceOf(key, values) ?? key;
}
