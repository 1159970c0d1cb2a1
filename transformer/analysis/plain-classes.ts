// Finds the classes whose construction runs no code but their `inject` calls. The runtime sets up no context for those.
// This lists what is known to be safe. A class that it passes over is only slower to build.
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { hasModifier, referent } from './symbols.js';

const EMPTY_COLLECTION = /^(Weak)?(Map|Set)$/;

/** Whether evaluating `node` runs nothing but the calls in `injects`. */
function isPlainValue(compiler: Compiler, node: ts.Expression | undefined, injects: ReadonlySet<ts.Node>): boolean {
  const { ts, program } = compiler;
  const { TrueKeyword, FalseKeyword, NullKeyword } = ts.SyntaxKind;
  const isPlain = (each: ts.Expression | undefined): boolean => isPlainValue(compiler, each, injects);
  if (!node || injects.has(node) || ts.isLiteralExpression(node) || ts.isArrowFunction(node)) return true;
  if (node.kind === TrueKeyword || node.kind === FalseKeyword || node.kind === NullKeyword) return true;
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node)) return isPlain(node.expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isPlain);
  if (ts.isObjectLiteralExpression(node))
    return node.properties.every(
      (each) => ts.isPropertyAssignment(each) && ts.isIdentifier(each.name) && isPlain(each.initializer),
    );

  const name = ts.isNewExpression(node) && !node.arguments?.length ? node.expression : node;
  if (!ts.isIdentifier(name)) return false;
  const declaration = referent(compiler, name)?.valueDeclaration;
  if (!declaration) return false;
  // Any other name may be an import, whose getter loads a module; or may not be initialised yet.
  if (name === node) return ts.isParameter(declaration) && ts.isConstructorDeclaration(declaration.parent);
  return EMPTY_COLLECTION.test(name.text) && program.isSourceFileDefaultLibrary(declaration.getSourceFile());
}

/** Whether constructing the class runs nothing but the calls in `injects`. `marks` are the decorators that typekey removes. */
export function isPlainClass(
  compiler: Compiler,
  node: ts.ClassLikeDeclaration,
  injects: ReadonlySet<ts.Node>,
  marks: readonly ts.Decorator[],
): boolean {
  const { ts } = compiler;
  const isPlain = (each: ts.Expression | undefined): boolean => isPlainValue(compiler, each, injects);
  const isUndecorated = (each: ts.Node): boolean =>
    !ts.canHaveDecorators(each) || (ts.getDecorators(each) ?? []).every((decorator) => marks.includes(decorator));

  /** `this.name = value;` */
  const isPlainStatement = (statement: ts.Statement): boolean => {
    const assignment = ts.isExpressionStatement(statement) && statement.expression;
    if (!assignment || !ts.isBinaryExpression(assignment)) return false;
    const { left, operatorToken, right } = assignment;
    const isField = ts.isPropertyAccessExpression(left) && left.expression.kind === ts.SyntaxKind.ThisKeyword;
    return isField && operatorToken.kind === ts.SyntaxKind.EqualsToken && isPlain(right);
  };

  const isPlainMember = (member: ts.ClassElement): boolean => {
    if (!isUndecorated(member)) return false;
    if (ts.isMethodDeclaration(member) || ts.isGetAccessor(member) || ts.isSemicolonClassElement(member)) return true;
    if (ts.isPropertyDeclaration(member)) {
      const isStatic = hasModifier(compiler, member, ts.ModifierFlags.Static);
      return isStatic || (!ts.isComputedPropertyName(member.name) && isPlain(member.initializer));
    }
    return (
      ts.isConstructorDeclaration(member) &&
      member.parameters.every((each) => ts.isIdentifier(each.name) && isUndecorated(each) && isPlain(each.initializer)) &&
      (member.body?.statements ?? []).every(isPlainStatement)
    );
  };

  const extendsAnother = node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return !extendsAnother && isUndecorated(node) && node.members.every(isPlainMember);
}
