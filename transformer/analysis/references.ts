// Where a variable is used, anywhere in the program.
import type * as ts from 'typescript';
import { append } from '../../runtime/maps.js';
import { type Compiler, memoised } from './compiler.js';
import { bare, referent, unaliased } from './symbols.js';

type Name = ts.Identifier | ts.StringLiteralLike;

interface Index {
  /** Also, under the text that marks it, the argument of each `import(…)`, `require(…)` and computed call `object[…]()`. */
  readonly names: Map<string, Name[]>;
  /** The imports and exports that give something another name. */
  readonly renames: ts.Identifier[];
}

/** A file's syntax is all that goes into its index, so that can outlive the program. */
const indexes = new WeakMap<ts.SourceFile, Index>();

function indexOf({ ts }: Compiler, file: ts.SourceFile): Index {
  if (indexes.has(file)) return indexes.get(file)!;
  const index: Index = { names: new Map(), renames: [] };
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) return append(index.names, node.text, node);
    if (ts.isStringLiteralLike(node) && ts.isElementAccessExpression(node.parent)) return append(index.names, node.text, node);
    const callee = ts.isCallExpression(node) ? node.expression : undefined;
    if (callee && ts.isElementAccessExpression(callee) && !ts.isLiteralExpression(callee.argumentExpression))
      append(index.names, '](', callee.argumentExpression as Name);
    if (callee && (callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === 'require')))
      append(index.names, `${callee.getText()}(`, callee as Name);
    // esbuild lists a module's exports for Node in code that never runs.
    if (ts.isBinaryExpression(node) && ts.isNumericLiteral(node.left) && node.getText().startsWith('0 &&')) return;
    const isSpecifier = ts.isImportSpecifier(node) || ts.isExportSpecifier(node);
    const isWhole = ts.isNamespaceImport(node) || ts.isNamespaceExport(node) || ts.isImportEqualsDeclaration(node);
    const renames = isSpecifier ? node.propertyName : isWhole || ts.isImportClause(node);
    const { name } = node as { name?: ts.Node };
    if (renames && name && ts.isIdentifier(name)) index.renames.push(name);
    if (!ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node)) ts.forEachChild(node, visit);
  };
  visit(file);
  indexes.set(file, index);
  return index;
}

export const sourcesOf = memoised(({ program }, _: void) => program.getSourceFiles().filter((file) => !file.isDeclarationFile));

/** The names that a file's imports and exports give to things that have other names, and to whole modules. */
export const renamesIn = (compiler: Compiler, file: ts.SourceFile): readonly ts.Identifier[] => indexOf(compiler, file).renames;

/** Whether a file may have this name in it. An identifier can be written with escapes. */
export const mayMention = ({ text }: ts.SourceFile, name: string): boolean => text.includes(name) || text.includes('\\u');

/** Notes that a result depends on the body of a function, or some other code within one. */
export const noteBodyRead = ({ reads }: Compiler, node: ts.Node): void => reads.note(`bodies ${node.getSourceFile().fileName}`);

const otherNames = memoised((compiler, _: void): Map<ts.Symbol | undefined, string[]> => {
  compiler.reads.note('imports');
  const names = new Map<ts.Symbol | undefined, string[]>();
  for (const file of sourcesOf(compiler))
    for (const name of indexOf(compiler, file).renames) append(names, referent(compiler, name), name.text);
  return names;
});

/** Whether only its own file can name a variable, a parameter or a function. */
function isPrivateToFile(compiler: Compiler, declaration: ts.Declaration | undefined): boolean {
  const { ts } = compiler;
  const isParameter =
    !!declaration && ts.isParameter(declaration) && !ts.isParameterPropertyDeclaration(declaration, declaration.parent);
  const isVariable = !!declaration && (ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration));
  return isParameter || (isVariable && !!ts.findAncestor(declaration, ts.isFunctionLike));
}

/** What a name stands for as a value, in `{ name }` and in `const { name } = object` too. */
export function symbolAt(compiler: Compiler, name: ts.Node): ts.Symbol | undefined {
  const { ts, checker } = compiler;
  const { parent } = name;
  const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === name;
  return isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : checker.getSymbolAtLocation(name);
}

/** The same, behind any imports. */
export function targetOf(compiler: Compiler, name: ts.Node): ts.Symbol | undefined {
  if (!compiler.ts.isShorthandPropertyAssignment(name.parent)) return referent(compiler, name);
  const symbol = symbolAt(compiler, name);
  return symbol && unaliased(compiler, symbol);
}

/** Every use of this name, whatever it stands for. */
export const namesLike = memoised((compiler, text: string): readonly Name[] => {
  compiler.reads.note(`name ${text}`);
  const files = sourcesOf(compiler).filter((file) => mayMention(file, text));
  return files.flatMap((file) => indexOf(compiler, file).names.get(text) ?? []);
});

/** Notes that a result depends on the code round each of these names. */
function noted(compiler: Compiler, names: Name[]): Name[] {
  for (const name of names) noteBodyRead(compiler, name);
  return names;
}

/** The names that stand for `symbol`, under any import name. A library's imports are not resolved, so of what its files declare, each such name counts. */
export const referencesTo = memoised((compiler, symbol: ts.Symbol): Name[] => {
  const { ts, checker } = compiler;
  const declared = (symbol.declarations ?? []).flatMap((each) => ts.getNameOfDeclaration(each) ?? []);
  const texts = new Set([symbol.name, ...declared.map((each) => each.getText())]);
  const declaration = symbol.declarations?.[0];
  const onlyFile = isPrivateToFile(compiler, declaration) ? declaration!.getSourceFile() : undefined;
  if (onlyFile) noteBodyRead(compiler, onlyFile);
  else if (!compiler.project) for (const text of otherNames(compiler).get(symbol) ?? []) texts.add(text);

  const byName = !!compiler.project && !ts.findAncestor(declaration?.parent, ts.isFunctionLike);
  const isSame = (other: ts.Symbol | undefined): boolean =>
    !!other && unaliased(compiler, other).declarations?.[0] === declaration;
  const takesApart = ({ parent, text }: Name): boolean =>
    ts.isBindingElement(parent) && isSame(checker.getPropertyOfType(checker.getTypeAtLocation(parent.parent), text));
  const found = [...texts]
    .flatMap((text) => (onlyFile ? (indexOf(compiler, onlyFile).names.get(text) ?? []) : namesLike(compiler, text)))
    .filter((name) => !declared.includes(name) && (byName || isSame(symbolAt(compiler, name)) || takesApart(name)));
  return noted(compiler, found);
});

/** The expression that a name ends: `a.b` for its `b`. */
export function expressionOf({ ts }: Compiler, name: Name): ts.Node {
  const { parent } = name;
  const isMember = ts.isPropertyAccessExpression(parent)
    ? parent.name === name
    : ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(name);
  return isMember ? parent : name;
}

/** Whether a node is parentheses or an assertion, which leave the value as it is. */
export const isWrapper = (compiler: Compiler, node: ts.Node): boolean => bare(compiler, node as ts.Expression) !== node;

/** Whether an expression is assigned to, counted up or down, or deleted. */
export function isWritten(compiler: Compiler, node: ts.Node): boolean {
  const { ts } = compiler;
  const { SyntaxKind } = ts;
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === SyntaxKind.PlusPlusToken || parent.operator === SyntaxKind.MinusMinusToken;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  // As in `[a, { b }] = …` and `(a as T) = …`.
  const isPattern =
    isWrapper(compiler, parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent.parent ?? parent);
  return isPattern ? isWritten(compiler, parent) : ts.isDeleteExpression(parent);
}

/** Whether a variable, a parameter or a function is ever given another value. */
export const isReassigned = memoised((compiler, symbol: ts.Symbol): boolean =>
  referencesTo(compiler, symbol).some(
    (name) => (!compiler.project || symbolAt(compiler, name) === symbol) && isWritten(compiler, expressionOf(compiler, name)),
  ),
);
