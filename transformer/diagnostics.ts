// typekey's errors in a file, as the compiler's own.
import type * as ts from 'typescript';
import type { Compiler, TypeScript } from './analysis/compiler.js';
import { analyseFile } from './analysis/file.js';
import type { Options } from './options.js';
import { wordFailure } from './wording.js';

/** Outside the ranges that TypeScript uses. The code that tells errors apart is in the text. */
export const DIAGNOSTIC_CODE = 990000;

export function diagnosticOf(ts: TypeScript, node: ts.Node | undefined, code: string, message: string): ts.Diagnostic {
  return {
    file: node?.getSourceFile(),
    start: node?.getStart(),
    length: node?.getWidth(),
    category: ts.DiagnosticCategory.Error,
    code: DIAGNOSTIC_CODE,
    source: 'typekey',
    messageText: `typekey(${code}): ${message}`,
  };
}

export function diagnosticsOf(compiler: Compiler, file: ts.SourceFile, _options: Options): ts.Diagnostic[] {
  return analyseFile(compiler, file).failures.map((failure) => {
    const { code, message } = wordFailure(failure);
    return diagnosticOf(compiler.ts, failure.node, code, message);
  });
}

/** Errors as `tsc` prints them, with paths from the working directory. */
export function formatDiagnostics(ts: TypeScript, diagnostics: readonly ts.Diagnostic[], pretty = false): string {
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => process.cwd(), getNewLine: () => '\n' };
  return pretty ? ts.formatDiagnosticsWithColorAndContext(diagnostics, host) : ts.formatDiagnostics(diagnostics, host);
}

/** A mistake in the user's code or set-up. A stack of typekey's own frames would only bury the message. */
export class BuildError extends Error {
  constructor(message: string) {
    super(message);
    this.stack = message;
  }
}
