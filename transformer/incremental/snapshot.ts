// What a program is made of, as plain data that can be compared with the next program's.
import type * as ts from 'typescript';
import type { Compiler } from '../analysis/compiler.js';
import { type Resolutions, resolutionsOf } from '../analysis/internals.js';
import { usesTypekey } from '../analysis/markers.js';
import { digest } from './digest.js';
import { type Outline, outlineOf } from './outline.js';

export interface FileState {
  readonly outline: Outline;
  /** The file that each of its imports leads to; empty for one that leads nowhere. */
  readonly targets: readonly string[];
  readonly format: number | undefined;
}

export interface Snapshot {
  /** A digest of all that every result depends on: the options, the references, and which files are global. */
  readonly settings: string;
  readonly files: ReadonlyMap<string, FileState>;
}

const targets = new WeakMap<Resolutions, string[]>();

function targetsOf(program: ts.Program, file: ts.SourceFile): string[] {
  const resolutions = resolutionsOf(program, file);
  const known = resolutions && targets.get(resolutions);
  if (known || !resolutions) return known ?? [];
  const names: string[] = [];
  resolutions.forEach((resolution) => {
    const name = (resolution?.resolvedModule ?? resolution)?.resolvedFileName ?? '';
    // For a referenced project, the program may hold the source in place of the declarations, or the reverse.
    names.push((name && program.getSourceFile(name)?.fileName) || name);
  });
  targets.set(resolutions, names);
  return names;
}

const referencesOf = (
  references: readonly (ts.ResolvedProjectReference | undefined)[] = [],
  seen = new Set<unknown>(),
): unknown[] =>
  references.map(
    (each) =>
      each &&
      !seen.has(each) &&
      seen.add(each) && [each.commandLine.options, each.commandLine.fileNames, referencesOf(each.references, seen)],
  );

export function snapshotOf(compiler: Compiler, earlier: Snapshot | undefined): Snapshot {
  const { ts, program, options, loadsTypeImports, compilesInjectors } = compiler;
  const files = new Map<string, FileState>();
  const globals: string[] = [];
  for (const file of program.getSourceFiles()) {
    const outline = outlineOf(ts, file, earlier?.files.get(file.fileName)?.outline);
    files.set(file.fileName, { outline, targets: targetsOf(program, file), format: file.impliedNodeFormat });
    if (outline.isGlobal) globals.push(file.fileName);
  }
  const references = referencesOf(program.getResolvedProjectReferences());
  return {
    settings: digest([ts.version, options, loadsTypeImports, compilesInjectors, references, usesTypekey(compiler), globals]),
    files,
  };
}
