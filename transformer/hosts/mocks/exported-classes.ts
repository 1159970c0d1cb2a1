// Which `@injectable()` classes a test could replace by mocking a module.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { isPossiblyMarked } from '../../analysis/file.js';
import { identityOf } from '../../analysis/identity/declarations.js';
import { exportsOf } from '../../analysis/identity/exports.js';
import { isMarked } from '../../analysis/markers.js';
import { unlessRefused } from '../../analysis/reasons.js';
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

const cacheOf = memoised(({ ts, program, options }, _: void) =>
  ts.createModuleResolutionCache(program.getCurrentDirectory(), (name) => name, options),
);

/** The classes of the module that `from` names as `specifier`. */
export function exportedClasses(compiler: Compiler, from: ts.SourceFile, specifier: string): ExportedClass[] {
  const { ts, options, program } = compiler;
  // A package may have declarations for each way of loading it, and the program holds only those that it imports.
  for (const mode of [from.impliedNodeFormat, ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const) {
    const { resolvedModule } = ts.resolveModuleName(
      specifier,
      from.fileName,
      options,
      ts.sys,
      cacheOf(compiler),
      undefined,
      mode,
    );
    const file = resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
    if (file) return classesOf(compiler, file);
  }
  return [];
}
