// What `--incremental`, `--watch` and `-b` use, and TypeScript does not publish. test/hosts/freshness.test.ts tests each.
import type * as ts from 'typescript';

interface Versioned {
  version?: string;
  scriptSnapshot?: unknown;
}

/** Whether a builder decides what to emit. Its files have versions; so do a language service's, which also have snapshots. */
export function isUnderBuilder(program: ts.Program): boolean {
  return program
    .getSourceFiles()
    .some((file) => !file.isDeclarationFile && (file as Versioned).version !== undefined && !(file as Versioned).scriptSnapshot);
}

/** Whether the host of a program is a builder or a language service. */
export const isVersioned = (program: ts.Program): boolean =>
  program.getSourceFiles().some((file) => (file as Versioned).version !== undefined);

const SUFFIX = '+typekey.';

/** Makes a builder see `file` as changed whenever `fingerprint` does, though its text is the same. */
export function stampVersion(file: ts.SourceFile, fingerprint: string): void {
  const [own] = (file as Versioned).version!.split(SUFFIX);
  (file as Versioned).version = fingerprint ? own + SUFFIX + fingerprint : own;
}

type Diagnose = (file?: ts.SourceFile, ...rest: never[]) => readonly ts.Diagnostic[];

/** Adds `extra`'s errors to those of the type check, whichever way it is asked for. Builders use the unpublished way. */
export function addDiagnostics(program: ts.Program, extra: (file: ts.SourceFile | undefined) => readonly ts.Diagnostic[]): void {
  const methods = program as unknown as Record<string, Diagnose | undefined>;
  for (const name of ['getSemanticDiagnostics', 'getBindAndCheckDiagnostics']) {
    const original = methods[name];
    // The type check goes first, so that types are met in the order that they would be without typekey.
    if (original) methods[name] = (file, ...rest) => [...original(file, ...rest), ...extra(file)];
  }
}
