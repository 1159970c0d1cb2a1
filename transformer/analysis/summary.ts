// All that the analysis of one file's bodies means for other files. While this stays the same, an edit to a body is the file's own affair.
import type * as ts from 'typescript';
import { type Compiler, apartFromLines, memoised } from './compiler.js';
import { analyseFile } from './file.js';
import { importsOf } from './imports.js';

export interface Summary {
  /** The files that it imports at run time, as the user wrote it. */
  readonly written: readonly string[];
  /** The files that typekey would make it import, and that it does not import already. */
  readonly added: readonly string[];
  /** Whether any key in it is refused. */
  readonly refused: boolean;
}

export function summarise(compiler: Compiler, file: ts.SourceFile): Summary {
  const { wanted, failures } = apartFromLines(compiler, () => analyseFile(compiler, file));
  const written = new Set(importsOf(compiler, file).flatMap((each) => (each.runs && each.file ? [each.file.fileName] : [])));
  const added = new Set(wanted.map(({ declaration }) => declaration.getSourceFile().fileName));
  return { written: [...written], added: [...added].filter((name) => !written.has(name)), refused: failures.length > 0 };
}

export const summaryOf = memoised((compiler, file: ts.SourceFile): Summary =>
  file.isDeclarationFile
    ? { written: [], added: [], refused: false }
    : compiler.keep('summary', file, () => summarise(compiler, file)),
);
