// Finds the classes for `discover`.
import * as path from 'node:path';
import picomatch from 'picomatch';
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { exportsOf } from './identity/exports.js';
import { relativePath } from './identity/packages.js';
import { declaredConstraint, instantiate } from './internals.js';
import { isMarked } from './markers.js';
import { joinPaths } from './paths.js';
import { refuse, unlessRefused } from './reasons.js';
import type { Call, Pattern } from './results.js';
import { classOf } from './symbols.js';
import { argumentsFor, declaredTypeOf } from './types/named.js';
import { type Assignment, type Term, matchTerm, withArguments } from './types/term.js';
import { termOf, typeOfId } from './types/terms.js';

/** What a class with these type arguments says it extends or implements, at any depth, as far as assignable to `wanted`. */
function supertypesOf(compiler: Compiler, type: ts.Type, wanted: ts.Type, ownArguments: readonly Term[]): Term[] {
  const { ts, checker } = compiler;
  const found = new Map<string, Term>();
  const seen = new Set<string>();
  const visit = (current: ts.Type, args: readonly (Term | undefined)[]): void => {
    const declared = declaredTypeOf(compiler, current);
    const parameters = declared?.localTypeParameters ?? [];
    const clauses = (declared?.symbol.declarations ?? []).flatMap((each) =>
      ts.isClassLike(each) || ts.isInterfaceDeclaration(each) ? (each.heritageClauses ?? []) : [],
    );
    const written = clauses.flatMap((clause) => clause.types.map((each) => checker.getTypeAtLocation(each)));
    for (const supertype of written.flatMap((each) => (each.isIntersection() ? each.types : [each]))) {
      const generic = unlessRefused(() => termOf(compiler, supertype));
      const term = generic && unlessRefused(() => withArguments(generic, parameters, args));
      if (term && seen.has(term.id)) continue;
      if (term) seen.add(term.id);
      const own = declaredTypeOf(compiler, supertype);
      // With a type parameter in it, a supertype fits if it does whatever that stands for, or is of the kind asked for.
      const types = args.map((each, index) => (each && typeOfId(compiler, each.id)) ?? parameters[index]!);
      const instance = generic?.free ? instantiate(compiler, supertype, parameters, types) : supertype;
      const fits = checker.isTypeAssignableTo(instance, wanted) || (!!generic?.free && own === declaredTypeOf(compiler, wanted));
      if (term && fits) found.set(term.id, term);
      if (own && own !== declared)
        visit(
          supertype,
          argumentsFor(compiler, supertype, own).map((each) =>
            unlessRefused(() => withArguments(termOf(compiler, each), parameters, args)),
          ),
        );
    }
  };
  visit(type, ownArguments);
  return [...found.values()];
}

/** The type arguments that make a generic class a `wanted`, if that fixes them all. */
function argumentsFixedBy(compiler: Compiler, type: ts.InterfaceType, wanted: ts.Type): ts.Type[] | undefined {
  const { checker } = compiler;
  const parameters = type.localTypeParameters!;
  const target = termOf(compiler, wanted);
  const variables = parameters.map((each) => termOf(compiler, each));
  const declared = [termOf(compiler, type), ...supertypesOf(compiler, type, wanted, variables)].flatMap((each) => {
    const assignment: Assignment = new Map();
    return matchTerm(each, target, assignment) ? [parameters.map((parameter) => assignment.get(parameter))] : [];
  });
  const fits = (args: readonly ts.Type[]): boolean =>
    checker.isTypeAssignableTo(instantiate(compiler, type, parameters, args), wanted);
  // A class that only has the shape takes the arguments of `wanted` in their order, unless any others would do as well.
  const byShape = target.parts.length === parameters.length && !fits(parameters) ? [target.parts] : [];
  return [...declared, ...byShape]
    .map((terms) => terms.flatMap((term) => (term && term.id !== 'any' && typeOfId(compiler, term.id)) || []))
    .find((args) => args.length === parameters.length && meetConstraints(compiler, parameters, args) && fits(args));
}

const meetConstraints = (compiler: Compiler, parameters: readonly ts.Type[], args: readonly ts.Type[]): boolean =>
  parameters.every((parameter, index) => {
    const constraint = declaredConstraint(compiler, parameter);
    return !constraint || compiler.checker.isTypeAssignableTo(args[index]!, instantiate(compiler, constraint, parameters, args));
  });

/** The keys of a class that is a `wanted`: its own, then those of its supertypes. */
function keysIfFitting(compiler: Compiler, type: ts.InterfaceType, wanted: ts.Type): Term[] | undefined {
  const parameters = type.localTypeParameters ?? [];
  const args = parameters.length
    ? argumentsFixedBy(compiler, type, wanted)
    : compiler.checker.isTypeAssignableTo(type, wanted) && [];
  if (!args) return undefined;
  const terms = args.map((each) => termOf(compiler, each));
  const supertypes = supertypesOf(compiler, type, wanted, terms).filter(({ open }) => !open);
  return [withArguments(termOf(compiler, type), parameters, terms), ...supertypes];
}

/** Whether `term` is `wanted`, in which `any` stands for every type. */
const isKindOf = (term: Term, wanted: Term): boolean =>
  term.id === wanted.id ||
  wanted.id === 'any' ||
  (!wanted.recursive &&
    term.head === wanted.head &&
    term.parts.length === wanted.parts.length &&
    term.parts.every((part, index) => isKindOf(part, wanted.parts[index]!)));

function asksForDeclared({ checker }: Compiler, options: ts.Expression): boolean {
  const property = checker.getPropertyOfType(checker.getTypeAtLocation(options), 'declared');
  const value = property ? checker.typeToString(checker.getTypeOfSymbol(property)) : 'false';
  return /^(true|false|undefined)$/.test(value) ? value === 'true' : refuse({ kind: 'option-not-literal' }, options);
}

/** The folders in which a new file could change what has been discovered so far. */
export const searchedFolders = ({ reads }: Compiler): string[] =>
  [...reads.answers.keys()].flatMap((question) =>
    question.startsWith('["search"') ? [(JSON.parse(question) as string[])[1]!] : [],
  );

/** For each class that is found, in order of path and then position: its key, then those of its supertypes. */
export function discoverClasses(compiler: Compiler, call: Call, wanted: ts.Type): Pattern[][] {
  const { ts, checker, program } = compiler;
  const [glob, options] = call.arguments ?? [];
  const onlyDeclared = !!options && asksForDeclared(compiler, options);
  const literal = glob && checker.getTypeAtLocation(glob);
  if (!glob || !literal?.isStringLiteral()) refuse({ kind: 'glob-not-literal' }, glob);

  // Paths are matched from where the glob starts: seen from here, a file beside this one would not fit `../**`.
  const [, start, pattern] = /^((?:\.\.?\/)*)(.*)$/s.exec(literal.value) as unknown as [string, string, string];
  const folder = joinPaths(path.posix.dirname(glob.getSourceFile().fileName), start);
  const fits = pattern ? picomatch(pattern) : () => false;
  const base = joinPaths(folder, picomatch.scan(pattern).base || '.').replace(/(?<=.)\/$/, '');
  compiler.reads.noteAnswer(['search', base], '');
  compiler.reads.note('files');
  const files = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile)
    .map((file) => [relativePath(folder, file.fileName), file] as const)
    .filter(([name]) => fits(name))
    .sort(([a], [b]) => (a < b ? -1 : 1));
  if (!files.length) refuse({ kind: 'glob-matches-nothing', glob: literal.value }, glob);

  return files.flatMap(([, file]) => {
    compiler.reads.note(`declarations ${file.fileName}`);
    const module = ts.isExternalModule(file) ? checker.getSymbolAtLocation(file) : undefined;
    const classes = [...(module ? exportsOf(compiler, module).keys() : [])].filter(
      (symbol) => classOf(compiler, symbol)?.getSourceFile() === file && isMarked(compiler, symbol),
    );
    return classes
      .sort((a, b) => classOf(compiler, a)!.pos - classOf(compiler, b)!.pos)
      .map((symbol) => checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType)
      .map((type) => keysIfFitting(compiler, type, wanted))
      .filter((terms) => terms !== undefined)
      .filter((terms) => !onlyDeclared || terms.some((term) => isKindOf(term, termOf(compiler, wanted))))
      .map((terms) => terms.map((term) => ({ term, sources: [] })));
  });
}
