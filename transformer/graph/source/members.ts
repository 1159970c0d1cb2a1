// Classes, their members, and the places that may name a member.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { reachable } from '../../analysis/reachable.js';
import { expressionOf, namesLike, noteBodyRead, referencesTo } from '../../analysis/references.js';
import { bare, classOf, hasModifier, referent } from '../../analysis/symbols.js';
import { symbolOfClass } from '../../analysis/variables.js';

export type ClassNode = ts.ClassLikeDeclaration;

/** A field, a method, an accessor or a parameter property. */
export type Member = ts.ClassElement | ts.ParameterDeclaration;

/** What follows `extends`. */
export const baseOf = ({ ts }: Compiler, { heritageClauses }: ClassNode): ts.Expression | undefined =>
  heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;

/** A class, then those that it extends, as far as they are named. */
export const lineOf = memoised((compiler, node: ClassNode): ClassNode[] => [
  ...reachable([node], (each) => {
    const base = baseOf(compiler, each);
    return [(base && classOf(compiler, referent(compiler, bare(compiler, base)))) ?? each];
  }),
]);

/** The expressions that name a class. */
export const namesOfClass = (compiler: Compiler, node: ClassNode): ts.Node[] =>
  referencesTo(compiler, symbolOfClass(compiler, node)).map((name) => expressionOf(compiler, name));

/** The class that has `node` after its `extends`. */
export function extenderOf({ ts }: Compiler, { parent: { parent: clause } }: ts.Node): ClassNode | undefined {
  const isExtends = clause && ts.isHeritageClause(clause) && clause.token === ts.SyntaxKind.ExtendsKeyword;
  return isExtends && ts.isClassLike(clause.parent) ? clause.parent : undefined;
}

/** A class, and those that extend it at any depth. */
export const familyOf = memoised((compiler, node: ClassNode): ClassNode[] => [
  ...reachable([node], (each) => namesOfClass(compiler, each).flatMap((name) => extenderOf(compiler, name) ?? [])),
]);

export const constructorIn = ({ ts }: Compiler, { members }: ClassNode): ts.ConstructorDeclaration | undefined =>
  members.filter(ts.isConstructorDeclaration).find(({ body }) => body);

export const isStatic = (compiler: Compiler, node: ts.Node): boolean =>
  compiler.ts.isClassStaticBlockDeclaration(node) ||
  hasModifier(compiler, node as ts.Declaration, compiler.ts.ModifierFlags.Static);

/** The class whose objects have `node` as a member. */
export function ownerOf(compiler: Compiler, node: ts.Node): ClassNode | undefined {
  const { ts } = compiler;
  const { parent } = node;
  if (ts.isParameter(node)) return ts.isParameterPropertyDeclaration(node, parent) ? (parent.parent as ClassNode) : undefined;
  return ts.isClassElement(node) && ts.isClassLike(parent) && !isStatic(compiler, node) ? parent : undefined;
}

export const nameOfMember = ({ name }: ts.NamedDeclaration): string | undefined => (name as { text?: string } | undefined)?.text;

/** The member of this name that a class itself declares. Of a method's overloads, the one with the body. */
export function memberIn(compiler: Compiler, node: ClassNode, name: string): Member | undefined {
  const all = [...node.members, ...(constructorIn(compiler, node)?.parameters ?? [])].filter(
    (each) => nameOfMember(each) === name && ownerOf(compiler, each),
  );
  return all.find((each) => 'body' in each && each.body) ?? all[0];
}

/** Whether the language, or a library whose type its class extends or implements, may use a member by its name. */
export function isKnownOutside({ checker }: Compiler, member: Member): boolean {
  const name = nameOfMember(member)!;
  const { heritageClauses = [] } = member.parent as ClassNode;
  const inherited = heritageClauses.flatMap(({ types }) =>
    types.flatMap((each) => checker.getTypeAtLocation(each).getProperty(name)?.declarations ?? []),
  );
  return /^(toJSON|toString|valueOf|then)$/.test(name) || inherited.some((each) => each.getSourceFile().isDeclarationFile);
}

/** The member or the function that gives `node` its `this`. */
export const holderOfThis = ({ ts }: Compiler, node: ts.Node): ts.Node | undefined =>
  ts.findAncestor(node.parent, (each) => ts.isClassElement(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each)));

/** The nodes within `root` that pass `test`. */
export function findAll<T extends ts.Node>(compiler: Compiler, root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  noteBodyRead(compiler, root);
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}

/** Whether the objects of a class may lack what it declares: its prototype is named, or its constructor returns another object. */
export const mayBeReplaced = memoised((compiler, node: ClassNode): boolean => {
  const { ts } = compiler;
  const constructor = constructorIn(compiler, node);
  const returns = constructor ? findAll(compiler, constructor, ts.isReturnStatement) : [];
  return (
    returns.some((each) => each.expression && ts.findAncestor(each, ts.isFunctionLike) === constructor) ||
    (!node.getSourceFile().isDeclarationFile &&
      namesOfClass(compiler, node).some(
        ({ parent }) => ts.isPropertyAccessExpression(parent) && parent.name.text === 'prototype',
      ))
  );
});

/** Each `this` of a member or a function. */
export const thisesOf = memoised((compiler, holder: ts.Node): ts.Node[] =>
  findAll(
    compiler,
    holder,
    (node): node is ts.Node => node.kind === compiler.ts.SyntaxKind.ThisKeyword && holderOfThis(compiler, node) === holder,
  ),
);

/** Whether an object of `type` could be seen as a `view`: it has each property that that requires. */
export function mayBeSeenAs(compiler: Compiler, type: ts.Type, view: ts.Type): boolean {
  const { ts, checker } = compiler;
  const own = checker.getBaseConstraintOfType(view) ?? view;
  if (own.isUnion()) return own.types.some((each) => each.flags & ts.TypeFlags.Object && mayBeSeenAs(compiler, type, each));
  return checker
    .getPropertiesOfType(own)
    .every(
      ({ flags, name }) => flags & ts.SymbolFlags.Optional || name.startsWith('__') || checker.getPropertyOfType(type, name),
    );
}

/** Each `object.name` and `const { name } = object` that may be this member, also through a base class or an interface. */
export const accessesOf = memoised((compiler, member: Member): ts.Node[] => {
  const { ts, checker } = compiler;
  const name = nameOfMember(member) ?? '';
  const owner = ownerOf(compiler, member)!;
  const isAccess = (node: ts.Node): node is ts.Node =>
    ts.isPropertyAccessExpression(node)
      ? node.name.text === name
      : ts.isBindingElement(node) &&
        ts.isObjectBindingPattern(node.parent) &&
        (node.propertyName ?? node.name).getText() === name;
  if (name.startsWith('#') || hasModifier(compiler, member, ts.ModifierFlags.Private)) return findAll(compiler, owner, isAccess);

  const types = familyOf(compiler, owner).map((each) => checker.getDeclaredTypeOfSymbol(symbolOfClass(compiler, each)));
  return namesLike(compiler, name).flatMap((each) => {
    const access = ts.isBindingElement(each.parent) ? each.parent : expressionOf(compiler, each);
    if (!isAccess(access) && !ts.isElementAccessExpression(access)) return [];
    noteBodyRead(compiler, access);
    const view = checker.getTypeAtLocation(
      ts.isBindingElement(access) ? access.parent : (access as ts.AccessExpression).expression,
    );
    return types.some((type) => mayBeSeenAs(compiler, type, view)) ? [access] : [];
  });
});
