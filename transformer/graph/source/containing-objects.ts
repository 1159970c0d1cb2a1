// A static member or an export can be reached without its name, by code that is handed its class, namespace or module.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { boundSymbol } from '../../analysis/internals.js';
import { marksOn } from '../../analysis/markers.js';
import { hasModifier, referent } from '../../analysis/symbols.js';
import { expressionOf, isWrapper, noteBodyRead, referencesTo } from '../../analysis/references.js';

/** Each `this` within a node, also in the functions within it. */
export function thisesIn(compiler: Compiler, node: ts.Node): ts.Node[] {
  noteBodyRead(compiler, node);
  const found: ts.Node[] = [];
  const visit = (each: ts.Node): void =>
    each.kind === compiler.ts.SyntaxKind.ThisKeyword ? void found.push(each) : each.forEachChild(visit);
  visit(node);
  return found;
}

/** The class, namespace or module that has a declaration as a property. */
export function containingObjectOf(compiler: Compiler, declaration: ts.Declaration): ts.Declaration | undefined {
  const { ts } = compiler;
  if (hasModifier(compiler, declaration, ts.ModifierFlags.Static)) return declaration.parent as ts.ClassLikeDeclaration;
  const isContaining = (node: ts.Node): node is ts.Declaration => ts.isSourceFile(node) || ts.isModuleDeclaration(node);
  const isExported = hasModifier(compiler, declaration, ts.ModifierFlags.Export) || ts.isExportAssignment(declaration);
  return isExported ? ts.findAncestor(declaration, isContaining) : undefined;
}

/** Whether a decorator, or a base class that has a static member of the same name, may change a class's member. */
export function isOpenToOthers(compiler: Compiler, member: ts.NamedDeclaration): boolean {
  const { ts, checker } = compiler;
  const { parent, name } = member;
  if (!ts.isClassLike(parent)) return false;
  const isDecorated = (node: ts.Node): boolean =>
    ((ts.canHaveDecorators(node) && ts.getDecorators(node)) || []).length > marksOn(compiler, node, 'injectable').length;
  const base = parent.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const overrides =
    base &&
    ts.isPropertyDeclaration(member) &&
    checker.getPropertyOfType(checker.getTypeAtLocation(base.expression), name!.getText());
  return !!overrides || isDecorated(parent) || isDecorated(member);
}

/** The expressions that use a class, namespace or module or a subclass of it as a whole, and do not just name one of its members. */
export const wholeUsesOf = memoised((compiler, containing: ts.Declaration): ts.Node[] => {
  const { ts } = compiler;
  const name = ts.getNameOfDeclaration(containing);
  const symbol = (name && referent(compiler, name)) ?? boundSymbol(containing);
  const isStatic = (member: ts.ClassElement): boolean =>
    ts.isClassStaticBlockDeclaration(member) || hasModifier(compiler, member, ts.ModifierFlags.Static);
  const thises = ts.isClassLike(containing)
    ? containing.members.filter(isStatic).flatMap((each) => thisesIn(compiler, each))
    : [];
  const isWhole = (node: ts.Node): boolean => {
    const { parent } = node;
    if (isWrapper(compiler, parent)) return isWhole(parent);
    if (ts.isElementAccessExpression(parent)) return !ts.isStringLiteralLike(parent.argumentExpression);
    if (ts.isNewExpression(parent)) return parent.expression !== node;
    if (ts.isVariableDeclaration(parent)) return parent.initializer === node && ts.isIdentifier(parent.name);
    const isNamed = (parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
    return !(
      isNamed ||
      ts.isPropertyAccessExpression(parent) ||
      ts.isExpressionWithTypeArguments(parent) ||
      ts.isQualifiedName(parent) ||
      ts.isImportSpecifier(parent) ||
      ts.isExportSpecifier(parent) ||
      ts.isExportAssignment(parent)
    );
  };
  const named = symbol ? referencesTo(compiler, symbol).map((each) => expressionOf(compiler, each)) : [];
  const subclasses = named.flatMap(({ parent: { parent: clause } }) =>
    clause && ts.isHeritageClause(clause) && clause.token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(clause.parent)
      ? [clause.parent]
      : [],
  );
  return [...[...named, ...thises].filter(isWhole), ...subclasses.flatMap((each) => wholeUsesOf(compiler, each))];
});
