// All that the analysis of one file's bodies means for other files. While this stays the same, an edit to a body is the file's own affair.
import type * as ts from 'typescript';
import { type Compiler, apartFromLines, memoised } from './compiler.js';
import { analyseFile } from './file.js';
import { importsOf } from './imports.js';
import { reachable } from './reachable.js';
import { mayLoad } from './value-imports.js';

export interface Summary {
  /** The files that it imports at run time, as the user wrote it. */
  readonly written: readonly string[];
  /** The files that typekey would make it import, and that it does not import already. */
  readonly added: readonly string[];
  /** The files that it would import too, if `loadTypeImports` were on. */
  readonly withheld: readonly string[];
  /** The files of the classes that it tells the runtime of: its own marked ones, and the targets of its hints. */
  readonly described: readonly string[];
  /** Whether any key in it is refused. */
  readonly refused: boolean;
}

export function summarise(compiler: Compiler, file: ts.SourceFile): Summary {
  const { wanted, classes, hints, failures } = apartFromLines(compiler, () => analyseFile(compiler, file));
  const written = new Set(importsOf(compiler, file).flatMap((each) => (each.runs && each.file ? [each.file.fileName] : [])));
  const filesOf = (nodes: readonly ts.Node[]): string[] => [...new Set(nodes.map((each) => each.getSourceFile().fileName))];
  const unwritten = (isLoaded: boolean): string[] =>
    filesOf(wanted.flatMap((each) => (mayLoad(compiler, file, each) === isLoaded ? each.declaration : []))).filter(
      (name) => !written.has(name),
    );
  const described = filesOf([
    ...classes.flatMap(({ node, marked }) => (marked ? node : [])),
    ...hints.flatMap(({ access }) => (!access ? [] : 'declaration' in access ? access.declaration : file)),
  ]);
  return { written: [...written], added: unwritten(true), withheld: unwritten(false), described, refused: failures.length > 0 };
}

export const summaryOf = memoised((compiler, file: ts.SourceFile): Summary =>
  file.isDeclarationFile
    ? { written: [], added: [], withheld: [], described: [], refused: false }
    : compiler.keep('summary', file, () => summarise(compiler, file)),
);

/** These files, and all that have run once they have. What a declaration file imports is taken to run with its code. */
export const loadedWith = (compiler: Compiler, starts: Iterable<ts.SourceFile>): Set<ts.SourceFile> =>
  reachable(starts, (file) => {
    if (file.isDeclarationFile) return importsOf(compiler, file).flatMap((each) => each.file ?? []);
    const { written, added } = summaryOf(compiler, file);
    return [...written, ...added].flatMap((name) => compiler.program.getSourceFile(name) ?? []);
  });
