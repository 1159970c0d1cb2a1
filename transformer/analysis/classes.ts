// Describes a class: its key, its constructor's keys, and what it passes to its base classes.
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { identityOf } from './identity/declarations.js';
import { isMarked } from './markers.js';
import { refuse, unlessRefused } from './reasons.js';
import type { ClassResult, Injection } from './results.js';
import { classOf } from './symbols.js';
import { argumentsFor, declaredTypeOf } from './types/named.js';
import { type Term, withArguments } from './types/term.js';
import { termOf } from './types/terms.js';
import { type Place, patternOf } from './variables.js';
import { injectionsOf } from './whole-keys.js';

/** Each class that `declared` extends, through mixins too, with its type arguments in terms of `declared`'s own. */
function ancestorsOf(compiler: Compiler, declared: ts.InterfaceType): Map<ts.InterfaceType, readonly (Term | undefined)[]> {
  const { ts, checker } = compiler;
  const found = new Map([
    [declared, (declared.localTypeParameters ?? []).map((each): Term | undefined => termOf(compiler, each))],
  ]);
  for (const [current, args] of found) {
    for (const base of checker.getBaseTypes(current).flatMap((each) => (each.isIntersection() ? each.types : [each]))) {
      const ancestor = declaredTypeOf(compiler, base);
      if (!ancestor || found.has(ancestor) || !(ancestor.symbol.flags & ts.SymbolFlags.Class)) continue;
      const passed = (type: ts.Type): Term | undefined =>
        unlessRefused(() => withArguments(termOf(compiler, type), current.localTypeParameters ?? [], args));
      found.set(ancestor, argumentsFor(compiler, base, ancestor).map(passed));
    }
  }
  found.delete(declared);
  return found;
}

/** The ids of what a class says it extends or implements, at any depth. They let a running program suggest a link. */
function supertypeIdsOf(compiler: Compiler, declared: ts.InterfaceType): string[] {
  const { ts, checker } = compiler;
  const ids = new Set<string>();
  const found = new Set([declared]);
  for (const { symbol } of found) {
    const clauses = (symbol.declarations ?? []).flatMap((each) =>
      ts.isClassLike(each) || ts.isInterfaceDeclaration(each) ? (each.heritageClauses ?? []) : [],
    );
    for (const type of clauses.flatMap(({ types }) => types.map((each) => checker.getTypeAtLocation(each)))) {
      const own = declaredTypeOf(compiler, type);
      if (own) found.add(own);
      const term = unlessRefused(() => termOf(compiler, type));
      if (term && !term.open && !term.head.startsWith('typekey#')) ids.add(term.id);
    }
  }
  return [...ids];
}

function basesOf(compiler: Compiler, symbol: ts.Symbol, at: ts.Node): ClassResult['bases'] {
  const declared = compiler.checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType;
  const place = { at, kept: declared.localTypeParameters };
  const generic = [...ancestorsOf(compiler, declared)].flatMap(([ancestor, args]) => {
    const head = args.length ? unlessRefused(() => identityOf(compiler, ancestor.symbol).id) : undefined;
    return head ? [{ head, args: args.map((arg) => arg && unlessRefused(() => patternOf(compiler, arg, place))) }] : [];
  });
  return [...generic, ...supertypeIdsOf(compiler, declared).map((head) => ({ head, args: [] }))];
}

/** The one construct signature of a class's type. */
export function constructorOf({ ts, checker }: Compiler, type: ts.Type, name: string): ts.Signature {
  const [signature, ...others] = checker.getSignaturesOfType(type, ts.SignatureKind.Construct);
  if (!signature) refuse({ kind: 'error-type' });
  return others.length ? refuse({ kind: 'overloaded', name }) : signature;
}

/** A class's parameters, in terms of its own type parameters. */
function genericParameters(compiler: Compiler, symbol: ts.Symbol, at: ts.Node, passed: boolean): Injection[] {
  const { checker } = compiler;
  const declared = checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType;
  const signature = constructorOf(compiler, checker.getTypeOfSymbol(symbol), identityOf(compiler, symbol).name);
  return injectionsOf(compiler, signature, { at, kept: declared.localTypeParameters }, passed);
}

/** The description that an `@injectable()` class gives of itself. */
export function describeOwn(compiler: Compiler, symbol: ts.Symbol, node: ts.ClassLikeDeclaration): ClassResult {
  const declared = compiler.checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType;
  const key = patternOf(compiler, termOf(compiler, declared), { at: node, kept: declared.localTypeParameters, describing: node });
  return { key, symbol, parameters: genericParameters(compiler, symbol, node, false), bases: basesOf(compiler, symbol, node) };
}

/** The description of the class whose key is `term`, where a rule names it. `signature` is its constructor, with the type arguments in. */
export function describeNamed(
  compiler: Compiler,
  term: Term,
  symbol: ts.Symbol,
  place: Place,
  signature?: ts.Signature,
  passed = false,
): ClassResult {
  const declaration = classOf(compiler, symbol);
  const key = patternOf(compiler, term, { ...place, describing: declaration });
  if (isMarked(compiler, symbol)) return { key, symbol };
  const parameters = signature
    ? injectionsOf(compiler, signature, place, passed)
    : genericParameters(compiler, symbol, place.at, passed);
  return { key, symbol, parameters, bases: declaration ? basesOf(compiler, symbol, place.at) : [] };
}
