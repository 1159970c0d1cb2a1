// Which classes a file imports as values. With `loadTypeImports` off, no other has its module loaded on that file's account.
import type * as ts from 'typescript';
import { type Compiler, memoised } from './compiler.js';
import { exportsOf, isValueExport } from './identity/exports.js';
import { bindingsOf, importsOf } from './imports.js';
import type { Wanted } from './results.js';
import { referent } from './symbols.js';

/** What the imports with no `type` name, and the modules all of whose values are there: those that run, or come as a whole. */
const valueImportsOf = memoised((compiler, file: ts.SourceFile): { named: Set<ts.Symbol>; modules: Set<ts.Symbol> } => {
  const { ts, checker } = compiler;
  const named = new Set<ts.Symbol>();
  const modules = importsOf(compiler, file).flatMap(
    (each) => (each.runs && each.file && checker.getSymbolAtLocation(each.file)) || [],
  );
  for (const { importClause: clause, moduleSpecifier } of file.statements.filter(ts.isImportDeclaration)) {
    const module = checker.getSymbolAtLocation(moduleSpecifier);
    for (const name of module && clause && !clause.isTypeOnly ? bindingsOf(compiler, clause) : []) {
      const symbol = referent(compiler, name);
      if (symbol && ts.isNamespaceImport(name.parent)) modules.push(module!);
      else if (symbol && exportsValue(compiler, module!, symbol)) named.add(symbol);
    }
  }
  return { named, modules: new Set(modules) };
});

function exportsValue(compiler: Compiler, module: ts.Symbol, symbol: ts.Symbol): boolean {
  const way = exportsOf(compiler, module).get(symbol);
  return !!way && isValueExport(compiler, module, way);
}

/** Whether the user has written an import that brings in the class as a value, though the file may use it only as a type. */
export function importsAsValue(compiler: Compiler, file: ts.SourceFile, { symbol }: Wanted): boolean {
  const { named, modules } = valueImportsOf(compiler, file);
  return named.has(symbol) || [...modules].some((module) => exportsValue(compiler, module, symbol));
}

/** Whether typekey may add an import of the class's module to a file. */
export const mayLoad = (compiler: Compiler, file: ts.SourceFile, wanted: Wanted): boolean =>
  compiler.loadsTypeImports || importsAsValue(compiler, file, wanted);
