import type * as ts from 'typescript';
import type { Body, Call, Template } from '../analysis/results.js';

/** A change to a file. The code in it is JavaScript that every target from ES2015 up runs as it is. */
export type Edit =
  | { readonly kind: 'arguments'; readonly node: Call; readonly code: readonly string[] }
  /** `node` becomes `[node, code][0]`: nothing, not even an `await` in `node`, comes between `code` and the use of the value. */
  | { readonly kind: 'precede'; readonly node: ts.Expression; readonly code: string }
  /** `node` becomes `(name = node)`. */
  | { readonly kind: 'capture'; readonly node: ts.Expression; readonly name: string }
  | { readonly kind: 'replace'; readonly node: ts.Expression; readonly code: string }
  /** `f(a).method(b)` becomes `f(a, b)`. */
  | { readonly kind: 'merge'; readonly node: ts.CallExpression }
  /** A module's name, in an import or a `require`, becomes another. */
  | { readonly kind: 'redirect'; readonly node: ts.StringLiteralLike; readonly specifier: string }
  | { readonly kind: 'parameters'; readonly node: Template; readonly code: readonly string[] }
  | { readonly kind: 'remove'; readonly node: ts.Decorator }
  /** Statements at the start of a block, after its directives; in a file, after its leading imports. */
  | { readonly kind: 'begin'; readonly node: Body; readonly code: readonly string[] }
  /**
   * Calls that describe a class: after a declaration, which gets `name` if it has none; in a static block of an
   * expression. The class is each call's first argument, `code` its second, and `options` is moved to be its third.
   */
  | {
      readonly kind: 'describe';
      readonly node: ts.ClassLikeDeclaration;
      readonly name: string;
      readonly calls: readonly { readonly callee: string; readonly code: string; readonly options?: ts.Expression | undefined }[];
    };

export interface Import {
  readonly specifier: string;
  /** With no name, the module is only run. */
  readonly name: string | undefined;
}

export interface FileEdits {
  /** Comes before all other imports, so that it is ready even for code that a cycle of imports runs early. */
  readonly runtime: Import | undefined;
  /** Hoisted declarations, which follow it. */
  readonly header: readonly string[];
  /** These come after the file's own leading imports, so that they change nothing in the order of those. */
  readonly imports: readonly Import[];
  readonly edits: readonly Edit[];
}

/** A text that changes whenever the edits do. */
export function fingerprintOf({ runtime, header, imports, edits }: FileEdits): string {
  return JSON.stringify([runtime, header, imports, edits], (key, value: unknown) =>
    key === 'node' || key === 'options' ? (value as ts.Node | undefined)?.pos : value,
  );
}

/** How many statements at the start of a block must stay ahead of anything that is added. */
export function countDirectives(compiler: typeof ts, statements: readonly ts.Statement[]): number {
  const index = statements.findIndex(
    (each) => !(compiler.isExpressionStatement(each) && compiler.isStringLiteral(each.expression)),
  );
  return index < 0 ? statements.length : index;
}

/** How many statements at the start of a file are directives or imports. */
export function countLeading(compiler: typeof ts, statements: readonly ts.Statement[]): number {
  const isImport = (each: ts.Statement): boolean =>
    compiler.isImportDeclaration(each) ||
    compiler.isImportEqualsDeclaration(each) ||
    (compiler.isExportDeclaration(each) && !!each.moduleSpecifier);
  let count = countDirectives(compiler, statements);
  while (statements[count] && isImport(statements[count]!)) count++;
  return count;
}

/** Imports and statements that go after the first `position` statements of a block. */
export interface Insertion {
  readonly position: number;
  readonly items: readonly (Import | string)[];
}

/** What is added to `body`, in order. `statements` are those that it has now: another transformer may have been here first. */
export function insertionsInto(
  compiler: typeof ts,
  changes: FileEdits,
  body: Body,
  statements: readonly ts.Statement[] = body.statements,
): Insertion[] {
  const own = changes.edits.flatMap((edit) => (edit.kind === 'begin' && edit.node === body ? edit.code : []));
  const position = countDirectives(compiler, statements);
  if (!compiler.isSourceFile(body)) return [{ position, items: own }];
  return [
    { position, items: [...(changes.runtime ? [changes.runtime] : []), ...changes.header] },
    { position: countLeading(compiler, statements), items: [...changes.imports, ...own] },
  ];
}

/** The edits in the order in which to apply them: inner nodes first, and what wraps a node after what changes it. */
export function innermostFirst(edits: readonly Edit[]): Edit[] {
  const rank = ({ kind, node }: Edit): number => node.end - node.pos + (kind === 'precede' || kind === 'capture' ? 0.5 : 0);
  return [...edits].sort((a, b) => rank(a) - rank(b));
}
