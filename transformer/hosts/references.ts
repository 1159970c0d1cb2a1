// `tsc -b` rebuilds a project only for the projects that it references directly, and decides so before any plugin runs.
import * as path from 'node:path';
import type { Compiler } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { referencedSource } from '../analysis/identity/references.js';
import { patternsOfFile } from '../analysis/patterns.js';
import { termsWithin } from '../analysis/types/term.js';

/** A warning for each project that declares a type in one of this project's keys, and is referenced only indirectly. */
export function indirectReferenceWarnings(compiler: Compiler): string[] {
  if (compiler.program.getResolvedProjectReferences()?.every((each) => !each?.references?.length)) return [];
  const patterns = compiler.program.getSourceFiles().flatMap((file) => patternsOfFile(analyseFile(compiler, file)));
  const declarations = patterns.flatMap(({ term }) => [...termsWithin(term)].flatMap(({ symbol }) => symbol?.declarations ?? []));
  const references = declarations.flatMap((each) => referencedSource(compiler, each.getSourceFile().fileName) ?? []);
  const own = path.relative('.', compiler.options['configFilePath'] as string);
  return [...new Set(references.filter(({ direct }) => !direct).map(({ project }) => project.sourceFile.fileName))].map(
    (config) =>
      `typekey: warning: keys in ${own} draw on ${path.relative('.', config)}. Add it to "references" there, or an edit to it can leave them stale.`,
  );
}
