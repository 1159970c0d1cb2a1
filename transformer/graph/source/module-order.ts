// On a cycle of imports, a module may run before one that it imports. In CommonJS, what it reads of that one is then `undefined`.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { importsOf } from '../../analysis/imports.js';
import { sourcesOf } from '../../analysis/references.js';

const importedBy = memoised((compiler, file: ts.SourceFile): ts.SourceFile[] =>
  importsOf(compiler, file).flatMap((each) => (each.runs && each.file && !each.file.isDeclarationFile ? [each.file] : [])),
);

/** The files that run when `entry` is loaded, in that order. */
const orderFrom = memoised((compiler, entry: ts.SourceFile): ts.SourceFile[] => {
  const seen = new Set<ts.SourceFile>();
  const load = (file: ts.SourceFile): ts.SourceFile[] =>
    seen.has(file) ? [] : (seen.add(file), [...importedBy(compiler, file).flatMap(load), file]);
  return load(entry);
});

/** The files that no other imports. */
const entriesOf = memoised((compiler, _: void): ts.SourceFile[] => {
  compiler.reads.note('imports');
  const imported = new Set(sourcesOf(compiler).flatMap((file) => importedBy(compiler, file)));
  return sourcesOf(compiler).filter((file) => !imported.has(file));
});

/** Whether `use` is run as its module loads, and some entry of the program loads that before the module of `declaration`. */
export function isReadBeforeItsModuleRuns(compiler: Compiler, declaration: ts.Node, use: ts.Node): boolean {
  const { ts } = compiler;
  const [home, reader] = [declaration.getSourceFile(), use.getSourceFile()];
  if (compiler.project || home === reader || ts.findAncestor(use, (each) => ts.isFunctionLike(each) || ts.isClassLike(each)))
    return false;
  if (!orderFrom(compiler, home).includes(reader)) return false;
  const isEarly = (order: readonly ts.SourceFile[]): boolean =>
    order.includes(reader) && order.indexOf(reader) < order.indexOf(home);
  return entriesOf(compiler).some((entry) => isEarly(orderFrom(compiler, entry)));
}
