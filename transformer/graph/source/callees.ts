// Which function an expression is, as far as its declarations show.
import type * as ts from 'typescript';
import type { Compiler } from '../../analysis/compiler.js';
import { bare, classOf, constantValue, referent } from '../../analysis/symbols.js';
import { constructorIn, isOverridden, lineOf, ownerOf } from './members.js';
import { isReassigned, noteBodyRead } from '../../analysis/references.js';

const MOST_ALIASES = 8;

/** What a constant or a property of an object literal starts as. */
const initialValue = (compiler: Compiler, declaration: ts.Declaration | undefined): ts.Expression | undefined =>
  declaration && compiler.ts.isPropertyAssignment(declaration) ? declaration.initializer : constantValue(compiler, declaration);

/** The function that an expression is by its type, if it is written in place or named by a constant. */
export function functionOf(compiler: Compiler, expression: ts.Expression, depth = 0): ts.FunctionLikeDeclaration | undefined {
  const { ts } = compiler;
  const node = bare(compiler, expression);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return node;
  for (const declaration of depth < MOST_ALIASES ? (referent(compiler, node)?.declarations ?? []) : []) {
    const isMethod =
      ts.isMethodDeclaration(declaration) &&
      (!ownerOf(compiler, declaration) || (!compiler.isLibrary && !isOverridden(compiler, declaration)));
    if ((ts.isFunctionDeclaration(declaration) || isMethod) && declaration.body) return declaration;
    const value = initialValue(compiler, declaration);
    if (value) return functionOf(compiler, value, depth + 1);
  }
  return undefined;
}

function isLiteral(compiler: Compiler, expression: ts.Expression, literal: ts.Node, depth = 0): boolean {
  const { ts } = compiler;
  const node = bare(compiler, expression);
  if (node === literal) return true;
  const isFrozen = ts.isCallExpression(node) && node.expression.getText() === 'Object.freeze';
  const value = isFrozen ? node.arguments[0] : initialValue(compiler, referent(compiler, node)?.valueDeclaration);
  return !!value && depth < MOST_ALIASES && isLiteral(compiler, value, literal, depth + 1);
}

/** Whether the callee may be another function than its type says: another object can have an object literal's type. */
function mayBeReplaced(compiler: Compiler, expression: ts.Expression): boolean {
  const { ts } = compiler;
  const node = bare(compiler, expression);
  if (!ts.isPropertyAccessExpression(node)) return false;
  const symbol = referent(compiler, node);
  const literal = symbol?.declarations?.[0]?.parent;
  return (
    !!literal &&
    ts.isObjectLiteralExpression(literal) &&
    (!isLiteral(compiler, node.expression, literal) || isReassigned(compiler, symbol))
  );
}

/** The function or the constructor that a call names. */
export function calleeOf(compiler: Compiler, call: ts.CallExpression | ts.NewExpression): ts.FunctionLikeDeclaration | undefined {
  const { ts } = compiler;
  if (!ts.isNewExpression(call) && call.expression.kind !== ts.SyntaxKind.SuperKeyword)
    return functionOf(compiler, call.expression);
  const named = classOf(compiler, referent(compiler, call.expression));
  return named && lineOf(compiler, named).flatMap((each) => constructorIn(compiler, each) ?? [])[0];
}

/** The function that a call surely calls, if only its parameters take the arguments. */
export function receiverOf(
  compiler: Compiler,
  call: ts.CallExpression | ts.NewExpression,
): ts.FunctionLikeDeclaration | undefined {
  const { ts } = compiler;
  const usesArguments = (node: ts.Node): boolean =>
    ts.isIdentifier(node) ? node.text === 'arguments' : !!ts.forEachChild(node, usesArguments);
  const callee = calleeOf(compiler, call);
  if (callee) noteBodyRead(compiler, callee);
  return callee && !mayBeReplaced(compiler, call.expression) && !usesArguments(callee) ? callee : undefined;
}
