// The plugin for ts-patch and ttypescript, in both its forms.
import type * as ts from 'typescript';
import { remember } from '../../runtime/maps.js';
import { Compiler, type TypeScript } from '../analysis/compiler.js';
import { BuildError } from '../build-error.js';
import { diagnosticOf, diagnosticsOf } from '../diagnostics.js';
import { digest } from '../incremental/digest.js';
import { editsDigestOf } from '../incremental/fingerprints.js';
import { Results } from '../incremental/results.js';
import { readOptions } from '../options.js';
import { printWarnings } from '../warnings.js';
import { addDiagnostics, isUnderBuilder, isVersioned, stampVersion } from './builder.js';
import { indirectReferenceWarnings } from './references.js';
import { rewriterOf } from './rewriter.js';
import { checkTsLoaderWatch } from './ts-loader.js';
import { checkVersion } from './typescript.js';

type Entry = Readonly<Record<string, unknown>>;

interface Attachment {
  readonly rewriter: ts.TransformerFactory<ts.SourceFile>;
  readonly diagnose: (file?: ts.SourceFile) => ts.Diagnostic[];
  readonly compiler: Compiler;
  /** Whether `emit` runs the rewriter by itself. */
  emits: boolean;
}

/** On the program, so that a second entry, even of another installed copy, finds it. */
const ATTACHED = Symbol.for('typekey.attached');

/** The results of each project that this process compiles, by its tsconfig. */
const projects = new Map<unknown, Results>();

/** In a transpile-only mode the compiler sees one file and no imports, so it can't even tell which calls are typekey's. */
function checkResolves(ts: TypeScript, program: ts.Program): void {
  if (!program.getCompilerOptions().noResolve) return;
  for (const file of program.getSourceFiles()) {
    const imports = file.statements.filter(ts.isImportDeclaration).filter(({ importClause }) => !importClause?.isTypeOnly);
    const has = (name: string): boolean =>
      imports.some(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text === name);
    if (!has('typekey') || has('typekey/emitted') || has('typekey-runtime/emitted')) continue;
    throw new BuildError(
      `${file.fileName}: typekey(unresolved-type): typekey needs types, and a transpile-only mode has none. Turn transpileOnly off, or use typekey/register, typekey/jest or a bundler plugin.`,
    );
  }
}

function attach(ts: TypeScript, program: ts.Program & { [ATTACHED]?: Attachment }, entry: Entry): Attachment {
  if (program[ATTACHED]) return program[ATTACHED];
  checkVersion(ts);
  checkResolves(ts, program);
  checkTsLoaderWatch();
  const { options, mistakes } = readOptions(entry);
  const compiler = new Compiler(ts, program, options);
  // A host that gives its files versions compiles again and again.
  if (isVersioned(program)) remember(projects, compiler.options['configFilePath'], () => new Results()).attach(compiler);
  const diagnose = (file?: ts.SourceFile): ts.Diagnostic[] =>
    (file ? [file] : program.getSourceFiles()).flatMap((each) => {
      printWarnings(compiler, each, options);
      return diagnosticsOf(compiler, each, options);
    });
  addDiagnostics(program, diagnose);

  const { getOptionsDiagnostics } = program;
  const invalid = mistakes.map((mistake) => diagnosticOf(ts, undefined, 'invalid-option', mistake));
  program.getOptionsDiagnostics = (token) => [...getOptionsDiagnostics(token), ...invalid];

  const rewriter = rewriterOf(compiler);
  return (program[ATTACHED] = { rewriter, diagnose: (file) => [...invalid, ...diagnose(file)], compiler, emits: false });
}

/** Whether the plugin has been applied to a program. */
export const isAttached = (program: ts.Program): boolean => ATTACHED in program;

/** The form with `transformProgram`. It changes the program in place. */
export function transformProgram(ts: TypeScript, program: ts.Program, entry: Entry): ts.Program {
  const attachment = attach(ts, program, entry);
  const { compiler, rewriter, diagnose } = attachment;
  if (attachment.emits) return program;
  attachment.emits = true;

  // A file's output depends on types in other files, which a builder does not expect.
  for (const file of isUnderBuilder(program) ? program.getSourceFiles().filter((each) => !each.isDeclarationFile) : []) {
    const errors = diagnose(file).map(({ start, messageText }) => digest([start, messageText]));
    stampVersion(file, editsDigestOf(compiler, file, false) + errors.join());
  }

  if (program.getProjectReferences()?.length && process.argv.some((each) => each === '-b' || each === '--build'))
    for (const warning of indirectReferenceWarnings(compiler)) console.warn(warning);

  const { emit } = program;
  program.emit = (file, write, token, onlyDeclarations, transformers, ...rest) => {
    const result = emit(
      file,
      write,
      token,
      onlyDeclarations,
      { ...transformers, before: [rewriter, ...(transformers?.before ?? [])] },
      ...rest,
    );
    // A builder asks for no type errors under `noCheck`, but a wrong key is more than a type error.
    return compiler.options['noCheck'] && !onlyDeclarations
      ? { ...result, diagnostics: [...result.diagnostics, ...diagnose(file)] }
      : result;
  };
  return program;
}

/** The plain form. It is called just before each emit, which is too late to tell a builder what has changed. */
export function transformSources(
  ts: TypeScript,
  program: ts.Program,
  entry: Entry,
  report: (diagnostics: readonly ts.Diagnostic[]) => void,
): ts.TransformerFactory<ts.SourceFile> {
  const first = !isAttached(program);
  const { rewriter, diagnose, emits } = attach(ts, program, entry);
  if (!emits && isUnderBuilder(program)) {
    // ttypescript has no `transformProgram`.
    const cure = ts.version.startsWith('4.')
      ? 'Use typekey build, which also takes --watch.'
      : 'Add "transformProgram": true to the entry for typekey/transformer in tsconfig.json.';
    throw new Error(`typekey: --incremental, --watch and --build would leave stale keys behind. ${cure}`);
  }
  if (first) report(diagnose());
  return rewriter;
}
