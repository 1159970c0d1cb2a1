// Which `@injectable()` classes a test could replace by mocking a module.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { isPossiblyMarked } from '../../analysis/file.js';
import { identityOf } from '../../analysis/identity/declarations.js';
import { exportsOf } from '../../analysis/identity/exports.js';
import { isMarked } from '../../analysis/markers.js';
import { unlessRefused } from '../../analysis/reasons.js';
import { resolveFrom } from '../../analysis/resolution.js';
import type { ExportedClass } from './tracker.js';

const classesOf = memoised((compiler, file: ts.SourceFile): ExportedClass[] => {
  const module = compiler.checker.getSymbolAtLocation(file);
  if (!module) return [];
  return [...exportsOf(compiler, module)].flatMap(([symbol, way]) => {
    const mayBeMarked = isMarked(compiler, symbol) || isPossiblyMarked(compiler, symbol);
    const head = mayBeMarked && unlessRefused(() => identityOf(compiler, symbol).id);
    return head ? [[head, ...way] as const] : [];
  });
});

/** The classes of the module that `from` names as `specifier`. */
export function exportedClasses(compiler: Compiler, from: ts.SourceFile, specifier: string): ExportedClass[] {
  const { ts, program, reads } = compiler;
  // A test may mock a module that it does not import.
  reads.note('files');
  // A package may have declarations for each way of loading it, and the program holds only those that it imports.
  for (const mode of [from.impliedNodeFormat, ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const) {
    const resolved = resolveFrom(compiler, from, specifier, mode);
    const file = resolved && program.getSourceFile(resolved.resolvedFileName);
    if (!file) continue;
    reads.note(`declarations ${file.fileName}`);
    return classesOf(compiler, file);
  }
  return [];
}
