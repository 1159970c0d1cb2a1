// A build reports a missing key where the injector is made or asked. An editor marks the parameter that needs it too.
import type * as ts from 'typescript';
import type { Compiler } from '../../analysis/compiler.js';
import { sourcesOf } from '../../analysis/references.js';
import { causesOf, diagnosticOf, diagnosticsOf } from '../../diagnostics.js';
import { nameAt } from '../../explanations/providers-at.js';
import type { Options } from '../../options.js';

/** An error on each parameter or field of a file whose key is missing. Each file's errors are kept, so asking them all costs little. */
export function missingAtNeeders(compiler: Compiler, file: ts.SourceFile, options: Options): ts.Diagnostic[] {
  const marks = new Map<number, ts.Diagnostic>();
  for (const error of sourcesOf(compiler).flatMap((each) => diagnosticsOf(compiler, each, options))) {
    for (const cause of causesOf(error)) {
      const [fileName, start = 0] = cause.needer ?? [];
      if (cause.code !== 'missing-binding' || fileName !== file.fileName) continue;
      const related = { ...error, messageText: 'The injector is made or asked here.', relatedInformation: undefined };
      const mark =
        marks.get(start) ??
        Object.assign(diagnosticOf(compiler.ts, nameAt(compiler.ts, file, start), cause.code, cause.summary), {
          causes: [cause],
        });
      marks.set(start, { ...mark, relatedInformation: [...(mark.relatedInformation ?? []), related] });
    }
  }
  return [...marks.values()];
}
