// A class that is picked from a table: `drivers[name]`, with `const drivers = { disk: Disk, cloud: Cloud }`.
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { expressionOf, isWrapper, isWritten, referencesTo } from './references.js';
import { bare, constantValue, referent } from './symbols.js';

export interface Table {
  /** `drivers[name]`: the expression itself, or the value of the constant that it names. */
  readonly access: ts.ElementAccessExpression;
  readonly entries: ReadonlyMap<string, ts.Expression>;
}

/** Whether a use of a table only reads it. */
function onlyReads(compiler: Compiler, use: ts.Node): boolean {
  const { ts } = compiler;
  const { parent } = use;
  if (isWrapper(compiler, parent)) return onlyReads(compiler, parent);
  if (ts.isElementAccessExpression(parent) || ts.isPropertyAccessExpression(parent)) return !isWritten(compiler, parent);
  if (ts.isCallExpression(parent)) return /^Object\.(keys|values|entries|hasOwn|freeze)$/.test(parent.expression.getText());
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.InKeyword;
  return (
    ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent) || ts.isSpreadAssignment(parent) || ts.isForInStatement(parent)
  );
}

/** The entries of an object that is written out, and never changed. */
function entriesOf(compiler: Compiler, expression: ts.Expression): Table['entries'] | undefined {
  const { ts } = compiler;
  const node = bare(compiler, expression);
  if (ts.isCallExpression(node))
    return node.expression.getText() === 'Object.freeze' ? entriesOf(compiler, node.arguments[0]!) : undefined;
  if (!ts.isObjectLiteralExpression(node)) {
    const symbol = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? referent(compiler, node) : undefined;
    const value = constantValue(compiler, symbol?.valueDeclaration);
    // Another name for a table could be written through.
    const entries =
      value && !ts.isIdentifier(bare(compiler, value)) && !ts.isPropertyAccessExpression(bare(compiler, value))
        ? entriesOf(compiler, value)
        : undefined;
    return entries && referencesTo(compiler, symbol!).every((name) => onlyReads(compiler, expressionOf(compiler, name)))
      ? entries
      : undefined;
  }
  const entries = new Map<string, ts.Expression>();
  for (const property of node.properties) {
    const value = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property) && property.name;
    const computed =
      value && ts.isComputedPropertyName(property.name!) && compiler.checker.getTypeAtLocation(property.name.expression);
    const name = computed
      ? (computed.isStringLiteral() || computed.isNumberLiteral()) && String(computed.value)
      : value && (property.name as ts.Identifier).text;
    if (!value || name === false) return undefined;
    entries.set(name, value);
  }
  return entries;
}

/** The table that `expression` picks from, if it does. */
export function tableOf(compiler: Compiler, expression: ts.Expression): Table | undefined {
  const { ts } = compiler;
  const node = bare(compiler, expression);
  const declaration = ts.isIdentifier(node) ? referent(compiler, node)?.valueDeclaration : undefined;
  const value = constantValue(compiler, declaration);
  // The key is noted where the pick is made, in a variable of that block.
  const isNear =
    !!value &&
    declaration!.getSourceFile() === node.getSourceFile() &&
    'statements' in declaration!.parent.parent.parent &&
    !ts.isCaseOrDefaultClause(declaration!.parent.parent.parent);
  const access = isNear ? bare(compiler, value) : node;
  const entries = ts.isElementAccessExpression(access) ? entriesOf(compiler, access.expression) : undefined;
  return entries && { access: access as ts.ElementAccessExpression, entries };
}
