// The key of a type: the one implementation, for every host.
import type * as ts from 'typescript';
import { MAX_DEPTH, MAX_PARTS } from '../../../runtime/keys/id.js';
import { remember } from '../../../runtime/maps.js';
import type { Compiler } from '../compiler.js';
import { refuse } from '../reasons.js';
import { recursiveTerm } from './recursive.js';
import { type Shape, isShape } from './shape.js';
import { shapeOf } from './shapes.js';
import { type Term, makeTerm } from './term.js';

/** The type that has this id, if its key has been computed. */
export const typeOfId = (compiler: Compiler, id: string): ts.Type | undefined => compiler.lookUp(typeOfId, id);

/** The terms with type parameters that have been computed, by their head, each with its type. */
export const openTypes = (compiler: Compiler): Map<string, Map<Term, ts.Type>> => compiler.tableOf(openTypes);

/** Notes which type a term stands for. */
export function noteType(compiler: Compiler, term: Term, type: ts.Type): void {
  compiler.tableOf(typeOfId).set(term.id, type);
  if (term.free && term.form !== 'variable')
    remember(openTypes(compiler), term.head, () => new Map<Term, ts.Type>()).set(term, type);
}

/** The term of a type that is a plain tree. Nothing, if it reaches itself, binds a type parameter, or goes very deep. */
function treeTerm(compiler: Compiler, shape: Shape, above: Set<Shape>): Term | undefined {
  const known = compiler.tableOf<Shape, Term>(treeTerm);
  if (known.has(shape)) return known.get(shape);
  if (above.has(shape) || shape.binds?.length || above.size > 2 * MAX_DEPTH) return undefined;

  if (shape.parts.length > MAX_PARTS) refuse({ kind: 'too-deep' });
  above.add(shape);
  const parts: Term[] = [];
  for (const part of shape.parts) {
    const term = treeTerm(compiler, shapeOf(compiler, part), above);
    if (!term) return undefined;
    parts.push(term);
    if (!isShape(part)) noteType(compiler, term, part);
  }
  above.delete(shape);

  if (shape.computed && parts.some((part) => part.free))
    refuse({ kind: 'not-substitutable', type: compiler.checker.typeToString(shape.computed) });
  if (!shape.head) refuse({ kind: 'unnameable', type: compiler.checker.typeToString(shape.computed!) });
  const term = makeTerm(shape, parts);
  known.set(shape, term);
  return term;
}

export function termOf(compiler: Compiler, type: ts.Type): Term {
  const shape = shapeOf(compiler, type);
  const known = compiler.tableOf<Shape, Term>(recursiveTerm);
  const term =
    known.get(shape) ??
    treeTerm(compiler, shape, new Set()) ??
    remember(known, shape, () => recursiveTerm(compiler, shape, type));
  noteType(compiler, term, type);
  return term;
}
