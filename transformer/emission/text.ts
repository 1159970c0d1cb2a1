// Applies edits to source text, for hosts that strip the types themselves. Added statements get lines of their own,
// which a source map leaves unmapped, so that coverage tools pass over them.
import MagicString from 'magic-string';
import type * as ts from 'typescript';
import type { TypeScript } from '../analysis/compiler.js';
import type { Body } from '../analysis/results.js';
import { type Edit, type FileEdits, type Import, innermostFirst, insertionsInto } from './edits.js';
import { literal } from './table.js';

const importOf = ({ specifier, name }: Import): string => `import ${name ? `* as ${name} from ` : ''}${literal(specifier)};`;

class TextEditor {
  constructor(
    private readonly ts: TypeScript,
    private readonly file: ts.SourceFile,
    private readonly changes: FileEdits,
    readonly text: MagicString,
    private readonly gap: string,
  ) {}

  /** Adds the imports and statements that go at the start of a file or a block. */
  begin(body: Body, addHeader?: TextOptions['addHeader']): void {
    const { statements } = body;
    for (const [index, { position, items }] of insertionsInto(this.ts, this.changes, body).entries()) {
      const code = [
        '',
        ...items.map((item) => (typeof item === 'string' ? item.replaceAll('\n', this.gap) : importOf(item))),
        '',
      ].join(this.gap);
      if (!items.length || (!index && addHeader?.(this.text, code))) continue;
      // In a file, a shebang and pragma comments stay first.
      const start = body === this.file ? statements[0]!.getStart(this.file) : statements.pos;
      this.text.appendRight(position ? statements[position - 1]!.end : start, (position ? ';' : '') + code);
    }
  }

  apply(edit: Exclude<Edit, { kind: 'remove' }>): void {
    const { text } = this;
    switch (edit.kind) {
      case 'precede':
        text.prependRight(edit.node.getStart(), '[').appendLeft(edit.node.end, `, ${edit.code}][0]`);
        return;
      case 'capture':
        text.prependRight(edit.node.getStart(), `(${edit.name} = (`).appendLeft(edit.node.end, '))');
        return;
      case 'replace':
        text.update(edit.node.getStart(), edit.node.end, edit.code);
        return;
      case 'merge': {
        const [start, end] = [(edit.node.expression as ts.PropertyAccessExpression).expression.end - 1, edit.node.arguments.pos];
        text.update(start, end, `, ${this.file.text.slice(start, end).replace(/[^\r\n]/g, '')}`);
        return;
      }
      case 'redirect':
        text.update(edit.node.getStart() + 1, edit.node.end - 1, edit.specifier);
        return;
      case 'arguments': {
        const { arguments: given, end } = edit.node;
        const code = edit.code.join(', ');
        if (!given) text.appendLeft(end, `(${code})`);
        else text.appendRight(end - 1, given.length && !given.hasTrailingComma ? `, ${code}` : code);
        return;
      }
      case 'parameters':
        text.appendLeft(edit.node.parameters.pos, edit.code.join(', '));
        return;
      case 'begin':
        if (edit.node !== this.file) this.begin(edit.node);
        return;
      case 'describe':
        this.describe(edit);
    }
  }

  private describe({ node, name, calls }: Extract<Edit, { kind: 'describe' }>): void {
    const { ts, text, gap } = this;
    const inside = ts.isClassExpression(node);
    const at = inside ? node.members.pos : node.end;
    const keyword = node.getChildren().find((child) => child.kind === ts.SyntaxKind.ClassKeyword)!;
    if (!inside && !node.name) text.appendLeft(keyword.end, ` ${name}`);

    const statements = calls.map(({ callee, code }) => `${callee}(${inside ? 'this' : name}, ${code}`).join(`);${gap}`);
    const opening = `${gap}${inside ? `static {${gap}` : ''}${statements}`;
    const closing = `);${gap}${inside ? `}${gap}` : ''}`;
    const options = calls.at(-1)!.options;
    if (!options) {
      text.appendLeft(at, opening + closing);
      return;
    }
    text.appendLeft(at, `${opening},${gap}`).move(options.getStart(), options.end, at).appendLeft(options.end, closing);
  }

  /** Removes a decorator, but for the options that are moved out of it. */
  remove(decorator: ts.Decorator, kept: ts.Node | undefined): void {
    const { ts, file, text } = this;
    let { end } = decorator;
    // A line break after `return` or `yield` would end the statement.
    if (ts.isClassExpression(decorator.parent)) {
      const scanner = ts.createScanner(file.languageVersion, true, file.languageVariant, file.text, undefined, end);
      scanner.scan();
      end = scanner.getTextPos() - scanner.getTokenText().length;
    }
    if (kept) text.remove(decorator.getStart(), kept.getStart()).remove(kept.end, end);
    else text.remove(decorator.getStart(), end);
  }
}

export interface TextOptions {
  /** The text to edit, if it is not the file's own: that of a component, of which the file has only the scripts. */
  readonly text?: string | undefined;
  /** Whether to add no lines, for a host that reads no source map. */
  readonly keepsLines?: boolean;
  /** May add the runtime's import and the hoisted declarations elsewhere than at the start, and tells whether it has. */
  readonly addHeader?: ((text: MagicString, code: string) => boolean) | undefined;
}

/** The text of `file`, still TypeScript, with any `changes` made. */
export function rewriteText(
  ts: TypeScript,
  file: ts.SourceFile,
  changes: FileEdits | undefined,
  { text = file.text, keepsLines = false, addHeader }: TextOptions = {},
): MagicString {
  if (!changes) return new MagicString(text);
  const editor = new TextEditor(ts, file, changes, new MagicString(text), keepsLines ? ' ' : '\n');
  const { edits } = changes;
  // Removals first, since they would take along what was added next to them.
  const moved = edits.flatMap((edit) => (edit.kind === 'describe' ? edit.calls.flatMap(({ options }) => options ?? []) : []));
  for (const { kind, node } of edits)
    if (kind === 'remove')
      editor.remove(
        node,
        moved.find((options) => options.parent.parent === node),
      );

  editor.begin(file, addHeader);
  for (const edit of innermostFirst(edits)) if (edit.kind !== 'remove') editor.apply(edit);
  return editor.text;
}
