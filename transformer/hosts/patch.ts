// The plugin for ts-patch and ttypescript, in both its forms.
import type * as ts from 'typescript';
import { Compiler, type TypeScript } from '../analysis/compiler.js';
import { isCommonJs } from '../analysis/loads.js';
import { diagnosticOf, diagnosticsOf } from '../diagnostics.js';
import { rewriteTree } from '../emission/ast.js';
import { editsOf } from '../emission/code.js';
import { fingerprintOf } from '../emission/edits.js';
import { readOptions } from '../options.js';
import { addDiagnostics, isUnderBuilder, stampVersion } from './builder.js';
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

function attach(ts: TypeScript, program: ts.Program & { [ATTACHED]?: Attachment }, entry: Entry): Attachment {
  if (program[ATTACHED]) return program[ATTACHED];
  checkVersion(ts);
  const compiler = new Compiler(ts, program);
  const { options, mistakes } = readOptions(entry);
  const diagnose = (file?: ts.SourceFile): ts.Diagnostic[] =>
    (file ? [file] : program.getSourceFiles()).flatMap((each) => diagnosticsOf(compiler, each, options));
  addDiagnostics(program, diagnose);

  const { getOptionsDiagnostics } = program;
  const invalid = mistakes.map((mistake) => diagnosticOf(ts, undefined, 'invalid-option', mistake));
  program.getOptionsDiagnostics = (token) => [...getOptionsDiagnostics(token), ...invalid];

  const rewritten = new WeakSet<ts.TransformationContext>();
  const rewriter: Attachment['rewriter'] = (context) => {
    if (rewritten.has(context)) return (file) => file;
    rewritten.add(context);
    return (file) => {
      const original = ts.getOriginalNode(file) as ts.SourceFile;
      const changes = editsOf(compiler, original, false);
      return changes ? rewriteTree(ts, context, file, changes, isCommonJs(compiler, original)) : file;
    };
  };
  return (program[ATTACHED] = { rewriter, diagnose: (file) => [...invalid, ...diagnose(file)], compiler, emits: false });
}

/** The form with `transformProgram`. It changes the program in place. */
export function transformProgram(ts: TypeScript, program: ts.Program, entry: Entry): ts.Program {
  const attachment = attach(ts, program, entry);
  const { compiler, rewriter, diagnose } = attachment;
  if (attachment.emits) return program;
  attachment.emits = true;

  // A file's output depends on types in other files, which a builder does not expect.
  for (const file of isUnderBuilder(program) ? program.getSourceFiles().filter((each) => !each.isDeclarationFile) : []) {
    const changes = editsOf(compiler, file, false);
    const errors = diagnose(file).map(({ start, messageText }) => JSON.stringify([start, messageText]));
    stampVersion(file, (changes ? fingerprintOf(changes) : '') + errors.join());
  }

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
  const first = !(ATTACHED in program);
  const { rewriter, diagnose, emits } = attach(ts, program, entry);
  if (!emits && isUnderBuilder(program)) {
    throw new Error(
      'typekey: --incremental, --watch and --build would leave stale keys behind. Add "transformProgram": true to the entry for typekey/transformer in tsconfig.json.',
    );
  }
  if (first) report(diagnose());
  return rewriter;
}
