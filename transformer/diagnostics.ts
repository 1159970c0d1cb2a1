// typekey's errors in a file, as the compiler's own.
import type * as ts from 'typescript';
import type { Problem } from '../runtime/errors.js';
import { type Compiler, type TypeScript, apartFromLines } from './analysis/compiler.js';
import { componentName } from './analysis/component-names.js';
import { analyseFile } from './analysis/file.js';
import { nodeAtSite } from './analysis/identity/packages.js';
import { noteBodyRead } from './analysis/references.js';
import { firstUseOfRuntime, missingRuntime } from './analysis/runtime-import.js';
import { notCompilableIn } from './compilation/refusals.js';
import { type Level, reportsIn } from './graph/verdicts/reports.js';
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

/** The places that a problem's message names, each with its line of the message. */
function placesIn(compiler: Compiler, message: string): ts.DiagnosticRelatedInformation[] {
  return message.split('\n').flatMap((line) =>
    // A path may hold spaces, so each start of a word is tried.
    [...line.matchAll(/(?<= )(?=(\S.*?:\d+))/g)].flatMap(([, site]) => {
      const node = nodeAtSite(compiler, site!);
      return node
        ? [{ ...diagnosticOf(compiler.ts, node, '', ''), messageText: line.replace(/^[\s└]+/, '').replace(/ +/g, ' ') }]
        : [];
    }),
  );
}

/** What an editor needs to know of a problem, to mark it where it arises and to offer a cure. */
export interface Cause {
  readonly code: string;
  readonly summary: string;
  /** The id of the key that it is about. */
  readonly id: string | undefined;
  /** Where the parameter or the field that asks for that key is named. */
  readonly needer: readonly [fileName: string, start: number] | undefined;
}

export const causesOf = (diagnostic: ts.Diagnostic): readonly Cause[] => (diagnostic as { causes?: Cause[] }).causes ?? [];

function causeOf(compiler: Compiler, { code, key, fault, steps = [] }: Problem): Cause {
  const { ts } = compiler;
  const { site, name } = steps.at(-1) ?? {};
  // A site tells only the line.
  const near = site && name ? nodeAtSite(compiler, String(site)) : undefined;
  const holder = ts.findAncestor(near, (each) => ts.isFunctionLike(each) || ts.isClassLike(each));
  const named: readonly ts.NamedDeclaration[] = !holder ? [] : ts.isClassLike(holder) ? holder.members : holder.parameters;
  const needer = named.find((each) => each.name?.getText() === name)?.name;
  if (needer) noteBodyRead(compiler, needer);
  return { code, summary: fault![1], id: key?.id, needer: needer && [needer.getSourceFile().fileName, needer.getStart()] };
}

/** What the graph check says of a file, at one level. */
export const graphDiagnostics = (
  compiler: Compiler,
  file: ts.SourceFile,
  { checkGraph }: Options,
  level: Level,
): ts.Diagnostic[] =>
  (checkGraph ? reportsIn(compiler, file, checkGraph === 'strict', level) : []).map(({ node, code, message, problems = [] }) => ({
    ...diagnosticOf(compiler.ts, node, code, message),
    relatedInformation: placesIn(compiler, message),
    causes: problems.map((each) => causeOf(compiler, each)),
  }));

/** A diagnostic as plain data, with its file by name. */
type Kept = Omit<ts.Diagnostic, 'file' | 'relatedInformation'> & { readonly file: string; readonly related: readonly Kept[] };

/** The diagnostics that `compute` gives for a file, or that it gave for an earlier program if those still hold. */
export function keptDiagnostics(
  compiler: Compiler,
  kind: string,
  file: ts.SourceFile,
  compute: () => ts.Diagnostic[],
): ts.Diagnostic[] {
  if (file.isDeclarationFile) return [];
  const pack = ({ file: place, relatedInformation = [], ...rest }: ts.Diagnostic): Kept => {
    // It holds a position in that file, which any edit may shift.
    compiler.reads.note(`bodies ${place!.fileName}`);
    return { ...rest, file: place!.fileName, related: relatedInformation.map(pack) };
  };
  const unpack = ({ file: name, related, ...rest }: Kept): ts.Diagnostic => ({
    ...rest,
    file: compiler.program.getSourceFile(name),
    ...(related.length && { relatedInformation: related.map(unpack) }),
  });
  return compiler.keep(kind, file, () => apartFromLines(compiler, compute, ({ length }) => length > 0).map(pack)).map(unpack);
}

function refusalsOf(compiler: Compiler, file: ts.SourceFile, hostResolves: boolean): ts.Diagnostic[] {
  const refusals = analyseFile(compiler, file).failures.map((failure) => {
    const { code, message } = wordFailure(failure);
    return diagnosticOf(compiler.ts, failure.node, code, message);
  });
  const missing = missingRuntime(compiler, file, hostResolves);
  if (missing) refusals.push(diagnosticOf(compiler.ts, firstUseOfRuntime(compiler, file), 'unresolved-type', missing));
  return refusals;
}

/** `hostResolves` is for a host that finds packages by its own settings, as a bundler does with an alias. */
export function diagnosticsOf(compiler: Compiler, file: ts.SourceFile, options: Options, hostResolves = false): ts.Diagnostic[] {
  const errors = keptDiagnostics(compiler, `errors ${options.checkGraph} ${hostResolves}`, file, () => [
    ...refusalsOf(compiler, file, hostResolves),
    ...graphDiagnostics(compiler, file, options, 'error'),
  ]);
  const refused = notCompilableIn(compiler, file).map(([, start, end, message]) => ({
    ...diagnosticOf(compiler.ts, undefined, 'not-compilable', message),
    ...{ file, start, length: end - start },
  }));
  return [...errors, ...refused];
}

/** Errors as `tsc` prints them, with paths from the working directory. */
export function formatDiagnostics(ts: TypeScript, diagnostics: readonly ts.Diagnostic[], pretty = false): string {
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => process.cwd(), getNewLine: () => '\n' };
  const named = diagnostics.map((each) => ({
    ...each,
    file: each.file && (Object.create(each.file, { fileName: { value: componentName(each.file.fileName) } }) as ts.SourceFile),
  }));
  return pretty ? ts.formatDiagnosticsWithColorAndContext(named, host) : ts.formatDiagnostics(named, host);
}
