// Edits the config files that are programs. It goes only as far as it can see the exported object for sure.
import MagicString from 'magic-string';
import type * as ts from 'typescript';
import type { TypeScript } from '../../analysis/compiler.js';
import { indentOf, lineEndingOf } from './changes.js';

type List = ts.ObjectLiteralExpression | ts.ArrayLiteralExpression;

export class ConfigScript {
  private readonly file: ts.SourceFile;
  private readonly edited: MagicString;
  /** The exported object. Nothing, if there is none to be seen, or a spread may override what is added. */
  readonly config: ts.ObjectLiteralExpression | undefined;

  constructor(
    private readonly ts: TypeScript,
    name: string,
    private readonly text: string,
  ) {
    this.file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
    this.edited = new MagicString(text);
    const exported = this.file.statements.flatMap((node) => {
      if (ts.isExportAssignment(node)) return [node.expression];
      const assigned = ts.isExpressionStatement(node) && ts.isBinaryExpression(node.expression) ? node.expression : undefined;
      return assigned?.left.getText() === 'module.exports' ? [assigned.right] : [];
    });
    const config = exported.length === 1 ? this.objectOf(exported[0]) : undefined;
    this.config = config?.properties.some(ts.isSpreadAssignment) ? undefined : config;
  }

  /** The nodes that pass a test, anywhere within `root`. Comments are not nodes. */
  find<T extends ts.Node>(test: (node: ts.Node) => node is T, root: ts.Node = this.file): T[] {
    const found = test(root) ? [root] : [];
    root.forEachChild((child) => void found.push(...this.find(test, child)));
    return found;
  }

  /** Whether a string within `root` holds this text. */
  mentions(text: string, root: ts.Node = this.file): boolean {
    return this.find(this.ts.isStringLiteralLike, root).some((each) => each.text.includes(text));
  }

  /** The values of all properties of this name, in any object. */
  valuesOf(name: string): ts.Node[] {
    return this.find(this.ts.isObjectLiteralExpression).flatMap((object) => this.property(object, name) ?? []);
  }

  /** Whether the code within `root` calls what the file imports or requires from a module. */
  calls(specifier: string, root: ts.Node = this.file): boolean {
    const { ts } = this;
    const literals = this.find(ts.isStringLiteralLike).filter(({ text }) => text === specifier);
    const names = literals.flatMap((literal) => {
      if (ts.isImportDeclaration(literal.parent)) return this.find(ts.isIdentifier, literal.parent).map(({ text }) => text);
      const holder = ts.findAncestor(literal, (node) => ts.isVariableDeclaration(node) || ts.isImportEqualsDeclaration(node));
      return [
        literal.parent.getText(),
        ...(holder
          ? this.find(ts.isIdentifier, holder)
              .slice(0, 1)
              .map(({ text }) => text)
          : []),
      ];
    });
    return this.find(ts.isCallExpression, root).some(({ expression }) =>
      names.includes(expression.getText().replace(/\.default$/, '')),
    );
  }

  /** A string literal, in the file's own quotes. */
  quote(value: string): string {
    const doubled = JSON.stringify(value);
    return this.text.split('"').length > this.text.split("'").length ? doubled : `'${doubled.slice(1, -1)}'`;
  }

  /** The value of a property; for a shorthand or a method, the property itself. */
  property(object: ts.ObjectLiteralExpression, name: string): ts.Node | undefined {
    const found = object.properties.find((each) => each.name && 'text' in each.name && each.name.text === name);
    return found && this.ts.isPropertyAssignment(found) ? found.initializer : found;
  }

  /** Puts `code` first in an object or an array, on a line of its own if the others have theirs. */
  prepend(list: List, code: string): void {
    const [first] = this.ts.isArrayLiteralExpression(list) ? list.elements : list.properties;
    const start = list.getStart() + 1;
    const gap = this.text.slice(start, first?.getStart() ?? list.end - 1);
    const padding = this.ts.isArrayLiteralExpression(list) ? '' : ' ';
    if (!gap.includes('\n')) this.edited.appendLeft(start, first ? `${gap}${code},${gap ? '' : ' '}` : padding + code + padding);
    else {
      const indent = /[ \t]*$/.exec(gap)![0] + (first ? '' : indentOf(this.text));
      this.edited.appendLeft(start + gap.indexOf('\n') + 1, `${indent}${code},${lineEndingOf(this.text)}`);
    }
  }

  replace(node: ts.Node, code: string): void {
    this.edited.overwrite(node.getStart(), node.end, code);
  }

  /** Imports a module's default export, in the file's own way. */
  addImport(name: string, specifier: string): void {
    const { ts, file } = this;
    const end = file.statements.some((each) => each.getText().endsWith(';')) ? ';' : '';
    const from = this.quote(specifier);
    const code = ts.isExternalModule(file) ? `import ${name} from ${from}${end}` : `const ${name} = require(${from})${end}`;
    const leading = file.statements.filter((each) => ts.isImportDeclaration(each) || /^['"]use /.test(each.getText())).at(-1);
    const next = leading ? this.text.indexOf('\n', leading.end) + 1 : 0;
    this.edited.prependLeft(next || file.statements[0]!.getStart(file, true), code + lineEndingOf(this.text));
  }

  toString(): string {
    return this.edited.toString();
  }

  /** Looks through `defineConfig(…)`, `() => (…)`, assertions and constants. */
  private objectOf(node: ts.Node | undefined): ts.ObjectLiteralExpression | undefined {
    const { ts } = this;
    if (!node || ts.isObjectLiteralExpression(node)) return node;
    if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node))
      return this.objectOf(node.expression);
    if (ts.isArrowFunction(node)) return this.objectOf(node.body);
    if (ts.isCallExpression(node))
      return node.expression.getText() === 'defineConfig' ? this.objectOf(node.arguments[0]) : undefined;
    if (!ts.isIdentifier(node) || new RegExp(`\\b${node.text}\\.\\w+\\s*=[^=]`).test(this.text)) return undefined;
    const constants = this.file.statements.filter(ts.isVariableStatement).flatMap((each) => each.declarationList.declarations);
    return this.objectOf(constants.find((each) => each.name.getText() === node.text && each.end <= node.pos)?.initializer);
  }
}
