// The edits to each file.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { shownPath } from '../analysis/identity/packages.js';
import { namesIn } from '../analysis/key-names.js';
import { loadOf } from '../analysis/loads.js';
import { RUNTIME_PACKAGE, runtimeNameFor, specifiersToRedirect } from '../analysis/runtime-package.js';
import { whyPassedOver } from '../analysis/unloaded.js';
import { usesOf } from '../compilation/uses.js';
import { verdictsOf } from '../constraints/verdicts.js';
import { CompiledWriter } from './compiled-writer.js';
import type { Edit, FileEdits } from './edits.js';
import { Writer } from './writer.js';

const editsFor = (bySource: boolean, withNames: boolean): ((compiler: Compiler, file: ts.SourceFile) => FileEdits | undefined) =>
  memoised((compiler, file) => {
    const result = analyseFile(compiler, file);
    const redirects = specifiersToRedirect(compiler, file).map((node): Edit => ({
      kind: 'redirect',
      node,
      specifier: node.text.replace('typekey', RUNTIME_PACKAGE),
    }));
    if (!result.calls.size && !result.classes.length && !result.hints.length)
      return redirects.length ? { runtime: undefined, header: [], imports: [], edits: redirects } : undefined;
    const loads = new Map(result.wanted.map((wanted) => [wanted.symbol, loadOf(compiler, file, wanted, bySource)]));
    for (const { symbol, declaration } of result.passedOver)
      loads.set(symbol, { kind: 'left-out', file: undefined, reason: whyPassedOver(compiler, declaration)! });
    const args = [
      file,
      loads,
      runtimeNameFor(compiler, file),
      withNames ? namesIn(compiler, file) : new Map<string, string>(),
    ] as const;
    const writer = usesOf(compiler) ? new CompiledWriter(compiler, ...args) : new Writer(...args);
    const changes = writer.write(result, verdictsOf(compiler, file), shownPath(compiler, file.fileName));
    return { ...changes, edits: [...changes.edits, ...redirects] };
  });

const [sourceEdits, compiledEdits] = [true, false].map((bySource) => ({
  named: editsFor(bySource, true),
  nameless: editsFor(bySource, false),
}));

/** The edits to a file, but for the names of its structural keys. Only these may go into a result that is kept. */
export const namelessEditsOf = (compiler: Compiler, file: ts.SourceFile, bySource: boolean): FileEdits | undefined =>
  (bySource ? sourceEdits : compiledEdits)!.nameless(compiler, file);

/** The edits to a file; none, if it uses nothing of typekey. See `loadOf` for `bySource`. */
export const editsOf = (compiler: Compiler, file: ts.SourceFile, bySource: boolean): FileEdits | undefined =>
  namesIn(compiler, file).size
    ? (bySource ? sourceEdits : compiledEdits)!.named(compiler, file)
    : namelessEditsOf(compiler, file, bySource);
