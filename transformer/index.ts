import type * as ts from 'typescript';
import { BuildError } from './build-error.js';
import { formatDiagnostics } from './diagnostics.js';
import { isAttached, transformProgram, transformSources } from './hosts/patch.js';

type Entry = Readonly<Record<string, unknown>>;

interface Extras {
  readonly ts: typeof ts;
  /** Only ts-patch says which library it has patched. */
  readonly library?: string;
  readonly addDiagnostic?: (diagnostic: ts.Diagnostic) => unknown;
}

/**
 * Called by Nest's CLI, for `"plugins": ["typekey/transformer"]` in nest-cli.json. It fails a build in which the transformer has
 * not run: installing another version of TypeScript drops the patch, and runs no `prepare` script.
 */
export function before(_options: unknown, program: ts.Program): ts.TransformerFactory<ts.SourceFile> {
  if (isAttached(program)) return () => (file) => file;
  throw new BuildError(
    "typekey(not-transformed): Nest's TypeScript has not run typekey's transformer, so this build would have no keys. " +
      'Run npx ts-patch install, and build again. If that does not help, run npx typekey init.',
  );
}

/** The plugin, as ts-patch calls it for an entry with `"transformProgram": true`. */
export default function typekey(
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  entry: Entry,
  extras: Pick<Extras, 'ts'>,
): ts.Program;
/** The plugin, as ts-patch and ttypescript call it for a plain entry. */
export default function typekey(program: ts.Program, entry: Entry, extras: Extras): ts.TransformerFactory<ts.SourceFile>;
export default function typekey(program: ts.Program, ...rest: unknown[]): ts.Program | ts.TransformerFactory<ts.SourceFile> {
  const [entry, extras] = rest.slice(-2) as [Entry, Extras | undefined];
  if (!extras?.ts || !program?.getTypeChecker) {
    throw new Error(
      'typekey: typekey/transformer is a plugin for ts-patch or ttypescript, of the default type "program". For jest, use typekey/jest.',
    );
  }
  if (rest.length === 3) return transformProgram(extras.ts, program, entry);
  return transformSources(extras.ts, program, entry, (diagnostics) => {
    if (extras.library) return diagnostics.forEach((each) => extras.addDiagnostic?.(each));
    // ttypescript drops what is added.
    if (diagnostics.length) throw new BuildError(`\n${formatDiagnostics(extras.ts, diagnostics)}`);
  });
}
