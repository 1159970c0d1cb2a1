// Finds the classes for `discover`.
import * as path from 'node:path';
import picomatch from 'picomatch';
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { exportsOf } from './identity/exports.js';
import { relativePath } from './identity/packages.js';
import { isMarked } from './markers.js';
import { refuse, unlessRefused } from './reasons.js';
import type { Pattern } from './results.js';
import { classOf } from './symbols.js';
import { argumentsFor, declaredTypeOf } from './types/named.js';
import { type Term, withArguments } from './types/term.js';
import { termOf } from './types/terms.js';

/** What a class says it extends or implements, at any depth, as far as assignable to `wanted`. */
function supertypesOf(compiler: Compiler, type: ts.Type, wanted: ts.Type): Term[] {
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
      const fits = checker.isTypeAssignableTo(supertype, wanted) || (!!generic?.free && own === declaredTypeOf(compiler, wanted));
      if (term && !term.open && fits) found.set(term.id, term);
      if (own && own !== declared)
        visit(
          supertype,
          argumentsFor(compiler, supertype, own).map((each) =>
            unlessRefused(() => withArguments(termOf(compiler, each), parameters, args)),
          ),
        );
    }
  };
  visit(type, []);
  return [...found.values()];
}

/** The folders in which a new file could change what has been discovered so far. */
export const searchedFolders = ({ reads }: Compiler): string[] =>
  [...reads.answers.keys()].flatMap((question) =>
    question.startsWith('["search"') ? [(JSON.parse(question) as string[])[1]!] : [],
  );

/** For each class that is found, in order of path and then position: its key, then those of its supertypes. */
export function discoverClasses(compiler: Compiler, glob: ts.Expression | undefined, wanted: ts.Type): Pattern[][] {
  const { ts, checker, program } = compiler;
  const literal = glob && checker.getTypeAtLocation(glob);
  if (!glob || !literal?.isStringLiteral()) refuse({ kind: 'glob-not-literal' }, glob);

  // Paths are matched from where the glob starts: seen from here, a file beside this one would not fit `../**`.
  const [, start, pattern] = /^((?:\.\.?\/)*)(.*)$/s.exec(literal.value) as unknown as [string, string, string];
  const folder = path.posix.join(path.posix.dirname(glob.getSourceFile().fileName), start);
  const fits = pattern ? picomatch(pattern) : () => false;
  const base = path.posix.join(folder, picomatch.scan(pattern).base || '.').replace(/(?<=.)\/$/, '');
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
      .filter((type) => checker.isTypeAssignableTo(type, wanted))
      .map((type) => {
        if (type.localTypeParameters) refuse({ kind: 'generic-discovery', name: type.symbol.name }, glob);
        return [termOf(compiler, type), ...supertypesOf(compiler, type, wanted)].map((term) => ({ term, sources: [] }));
      });
  });
}
