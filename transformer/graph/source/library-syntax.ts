// How tsc and esbuild write imports and exports, as ESM and as CommonJS.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { isWritten } from '../../analysis/references.js';

export interface Imported {
  readonly specifier: string;
  /** With no name, it is the whole module. */
  readonly name?: string | undefined;
}

/** The module of `require('x')`, also within a helper that adapts its default export. */
function required(compiler: Compiler, node: ts.Expression | undefined): string | undefined {
  const { ts } = compiler;
  const [first] = node && ts.isCallExpression(node) ? node.arguments : [];
  const callee = first && (node as ts.CallExpression).expression.getText();
  if (callee === 'require') return ts.isStringLiteral(first!) ? first.text : undefined;
  return /__(importStar|importDefault|toESM)$/.test(callee ?? '') ? required(compiler, first) : undefined;
}

/** What a declaration imports, if it is an import. */
export function importedBy(compiler: Compiler, declaration: ts.Node | undefined): Imported | undefined {
  const { ts } = compiler;
  if (!declaration) return undefined;
  const specifier = ts.isVariableDeclaration(declaration)
    ? required(compiler, declaration.initializer)
    : (ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier as ts.StringLiteral | undefined)?.text;
  const name = ts.isImportSpecifier(declaration)
    ? (declaration.propertyName ?? declaration.name).text
    : ts.isImportClause(declaration)
      ? 'default'
      : undefined;
  return specifier === undefined ? undefined : { specifier, name };
}

export interface Exports {
  /** An expression, the name of a declaration, or a name in another module. Nothing, if it is assigned more than once. */
  readonly named: Map<string, ts.Expression | Imported | undefined>;
  /** The modules that are exported whole. */
  readonly stars: string[];
}

function addCommonJs(
  compiler: Compiler,
  node: ts.Node,
  { named, stars }: Exports,
  add: (name: string, value: ts.Expression | undefined) => void,
): void {
  const { ts } = compiler;
  const returned = (property: ts.ObjectLiteralElementLike | undefined): ts.Expression | undefined => {
    const fn = property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
    const body = fn && (ts.isArrowFunction(fn) || ts.isFunctionExpression(fn)) ? fn.body : undefined;
    return body && (ts.isBlock(body) ? body.statements.find(ts.isReturnStatement)?.expression : body);
  };
  const isAssignment = (each: ts.Node): each is ts.BinaryExpression =>
    ts.isBinaryExpression(each) && each.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const isBlank = (each: ts.Expression): boolean => (isAssignment(each) ? isBlank(each.right) : ts.isVoidExpression(each));

  if (ts.isPropertyAccessExpression(node) && node.expression.getText() === 'exports' && isWritten(compiler, node)) {
    const { parent, name } = node;
    const value = isAssignment(parent) ? parent.right : undefined;
    const isOutermost = !ts.findAncestor(node, ts.isFunctionLike);
    if (value && isBlank(value) && isOutermost && !named.has(name.text)) return;
    add(name.text, !named.has(name.text) && ts.isSourceFile(parent.parent.parent) ? value : undefined);
  } else if (ts.isCallExpression(node) && node.arguments.length > 1) {
    const callee = node.expression.getText();
    const [first, second, third] = node.arguments as unknown as [ts.Expression, ts.Expression, ts.Expression?];
    const star = callee.endsWith('__exportStar') && required(compiler, first);
    if (star) stars.push(star);
    if (callee === '__export' && ts.isObjectLiteralExpression(second))
      for (const each of second.properties) add(each.name!.getText(), returned(each));
    if (
      callee === 'Object.defineProperty' &&
      first.getText() === 'exports' &&
      ts.isStringLiteral(second) &&
      third &&
      ts.isObjectLiteralExpression(third)
    )
      add(second.text, returned(third.properties.find((each) => each.name?.getText() === 'get')));
  }
}

export const exportsIn = memoised((compiler, file: ts.SourceFile): Exports => {
  const { ts } = compiler;
  const found: Exports = { named: new Map(), stars: [] };
  const add = (name: string, value: ts.Expression | Imported | undefined): void => void found.named.set(name, value);
  const flagsOf = (node: ts.Declaration): ts.ModifierFlags => ts.getCombinedModifierFlags(node);
  const visit = (node: ts.Node): void => {
    if (ts.isExportAssignment(node)) add('default', node.expression);
    else if (ts.isExportDeclaration(node)) {
      const specifier = (node.moduleSpecifier as ts.StringLiteral | undefined)?.text;
      const clause = node.exportClause;
      if (!clause) found.stars.push(specifier!);
      else if (!ts.isNamedExports(clause)) add(clause.name.text, { specifier: specifier! });
      else
        for (const { name, propertyName = name } of clause.elements)
          add(name.text, specifier ? { specifier, name: propertyName.text } : propertyName);
    } else if (
      (ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) &&
      flagsOf(node) & ts.ModifierFlags.Export
    ) {
      if (node.name && ts.isIdentifier(node.name))
        add(flagsOf(node) & ts.ModifierFlags.Default ? 'default' : node.name.text, node.name);
    } else addCommonJs(compiler, node, found, add);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return found;
});

/** The name under which a module exports this very expression, if it does. */
export const exportedAs = (compiler: Compiler, node: ts.Node): string | undefined =>
  [...exportsIn(compiler, node.getSourceFile()).named].find(([, value]) => value === node)?.[0];
