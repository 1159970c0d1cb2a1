// The members of a class's objects.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { expressionOf, namesLike, noteBodyRead } from '../../analysis/references.js';
import { bare, classOf, hasModifier, referent } from '../../analysis/symbols.js';

/** A field, a method, an accessor or a parameter property. */
export type Member = ts.ClassElement | ts.ParameterDeclaration;

export function baseClassOf(
  compiler: Compiler,
  { heritageClauses }: ts.ClassLikeDeclaration,
): ts.ClassLikeDeclaration | undefined {
  const base = heritageClauses?.find(({ token }) => token === compiler.ts.SyntaxKind.ExtendsKeyword)?.types[0];
  return base && classOf(compiler, referent(compiler, bare(compiler, base.expression)));
}

/** A class, then those that it extends, as far as they are named. */
export function lineOf(compiler: Compiler, node: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  const line = new Set([node]);
  for (const each of line) line.add(baseClassOf(compiler, each) ?? each);
  return [...line];
}

export const constructorIn = ({ ts }: Compiler, { members }: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined =>
  members.filter(ts.isConstructorDeclaration).find(({ body }) => body);

/** The class whose objects have `node` as a member. */
export function ownerOf(compiler: Compiler, node: ts.Node): ts.ClassLikeDeclaration | undefined {
  const { ts } = compiler;
  const { parent } = node;
  if (ts.isParameter(node))
    return ts.isParameterPropertyDeclaration(node, parent) ? (parent.parent as ts.ClassLikeDeclaration) : undefined;
  const isOfObject =
    ts.isClassElement(node) && !ts.isClassStaticBlockDeclaration(node) && !hasModifier(compiler, node, ts.ModifierFlags.Static);
  return isOfObject && ts.isClassLike(parent) ? parent : undefined;
}

const nameOf = ({ name }: Member): string | undefined => (name as { text?: string } | undefined)?.text;

/** The member of this name that a class itself declares. Of a method's overloads, the one with the body. */
export function memberIn(compiler: Compiler, node: ts.ClassLikeDeclaration, name: string): Member | undefined {
  const all = [...node.members, ...(constructorIn(compiler, node)?.parameters ?? [])].filter(
    (each) => nameOf(each) === name && ownerOf(compiler, each),
  );
  return all.find((each) => 'body' in each && each.body) ?? all[0];
}

/** Each `object.name` in the program, whatever the object. A private name can only be in its own class. */
export const accessesOf = memoised((compiler, member: Member): ts.Node[] => {
  const { ts } = compiler;
  const name = nameOf(member) ?? '';
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAccessExpression(node) && node.name.text === name) found.push(node);
    if (
      ts.isBindingElement(node) &&
      ts.isObjectBindingPattern(node.parent) &&
      (node.propertyName ?? node.name).getText() === name
    )
      found.push(node);
    node.forEachChild(visit);
  };
  const isPrivate = name.startsWith('#') || hasModifier(compiler, member, ts.ModifierFlags.Private);
  if (isPrivate) visit(ownerOf(compiler, member)!);
  for (const each of isPrivate ? [] : namesLike(compiler, name)) {
    const access = expressionOf(compiler, each);
    if (access !== each || (ts.isBindingElement(each.parent) && each.parent.initializer !== each))
      found.push(access === each ? each.parent : access);
  }
  for (const each of [member, ...found]) noteBodyRead(compiler, each);
  return found;
});

/** Whether some class may have its own member in the place of this one. */
export const isOverridden = memoised((compiler, member: Member): boolean => {
  const name = nameOf(member) ?? '';
  const owner = ownerOf(compiler, member)!;
  if (name.startsWith('#') || hasModifier(compiler, member, compiler.ts.ModifierFlags.Private)) return false;
  return namesLike(compiler, name).some(({ parent }) => {
    const other = ownerOf(compiler, parent);
    if (!other || other === owner) return false;
    noteBodyRead(compiler, other);
    // A mixin extends whatever it is given.
    const last = lineOf(compiler, other).at(-1)!;
    return (
      lineOf(compiler, other).includes(owner) ||
      (!!last.heritageClauses?.some(({ token }) => token === compiler.ts.SyntaxKind.ExtendsKeyword) &&
        !last.getSourceFile().isDeclarationFile)
    );
  });
});
