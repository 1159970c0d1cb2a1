// Reads an expression without running it.
import type * as ts from 'typescript';
import { bare, referent, unaliased } from '../../analysis/symbols.js';
import { awaited, literalsOf, readCall } from './calls.js';
import { memberOf, pickFrom, readArray, readObject } from './containers.js';
import { readName, readSymbol } from './names.js';
import { readNew, readThis } from './objects.js';
import { Closure, type Frame, Members, Promised, Unknown, type Value, areSame } from './values.js';

/** Reads one branch of a conditional. Which was taken decides which class or factory is described. */
function readBranch(frame: Frame, node: ts.Expression): Value {
  const { scenario } = frame;
  scenario.taken.set(node, ++scenario.calls.count);
  return frame.read(node);
}

function readBinary(frame: Frame, node: ts.BinaryExpression): Value {
  const { compiler, scenario } = frame;
  const { SyntaxKind } = compiler.ts;
  const { left, right, operatorToken } = node;
  switch (operatorToken.kind) {
    case SyntaxKind.CommaToken:
      return frame.read(right);
    case SyntaxKind.AmpersandAmpersandToken: {
      const value = frame.read(left);
      return scenario.isTruthy(value) ? frame.read(right) : value;
    }
    case SyntaxKind.BarBarToken: {
      const value = readBranch(frame, left);
      return scenario.isTruthy(value) ? value : readBranch(frame, right);
    }
    case SyntaxKind.QuestionQuestionToken: {
      const value = readBranch(frame, left);
      return (value instanceof Unknown ? scenario.choose(value, ' is defined') : value !== null && value !== undefined)
        ? value
        : readBranch(frame, right);
    }
    case SyntaxKind.EqualsEqualsEqualsToken:
    case SyntaxKind.ExclamationEqualsEqualsToken: {
      const [a, b] = [frame.read(left), frame.read(right)];
      const same = areSame(a, b, node, a instanceof Unknown ? literalsOf(compiler, left) : undefined);
      return operatorToken.kind === SyntaxKind.EqualsEqualsEqualsToken ? same : !scenario.isTruthy(same);
    }
    default:
      return new Unknown(node);
  }
}

function readAccess(frame: Frame, node: ts.PropertyAccessExpression | ts.ElementAccessExpression): Value {
  const { compiler } = frame;
  const { ts } = compiler;
  // A member of a namespace, an enum or a class is a declaration of its own.
  const owner =
    compiler.isLibrary ||
    node.expression.kind === ts.SyntaxKind.ThisKeyword ||
    node.expression.kind === ts.SyntaxKind.SuperKeyword
      ? undefined
      : referent(compiler, node.expression);
  const declares = owner && owner.flags & (ts.SymbolFlags.Module | ts.SymbolFlags.Enum | ts.SymbolFlags.Class);
  if (declares) return readSymbol(frame, ts.isPropertyAccessExpression(node) ? referent(compiler, node) : undefined, node);

  const subject = frame.read(node.expression);
  if (ts.isOptionalChain(node) && (subject === undefined || subject === null)) return undefined;
  const name = ts.isPropertyAccessExpression(node) ? node.name.text : frame.read(node.argumentExpression);
  if (ts.isElementAccessExpression(node) && name instanceof Unknown && subject instanceof Members && subject.names?.length)
    return pickFrom(frame, subject, name, node, literalsOf(compiler, node.argumentExpression));
  if (typeof name !== 'string' && typeof name !== 'number') return new Unknown(node);
  frame.scenario.picked.set(node, String(name));
  return memberOf(frame, subject, String(name), node);
}

function readTemplate(frame: Frame, node: ts.TemplateExpression): Value {
  const values = node.templateSpans.map(({ expression }) => frame.read(expression));
  const texts = values.filter((each) => typeof each === 'string' || typeof each === 'number');
  if (texts.length < values.length) return new Unknown(node);
  return node.head.text + node.templateSpans.map(({ literal }, index) => texts[index] + literal.text).join('');
}

/** `import('./rules.js')` */
function readImport(frame: Frame, node: ts.CallExpression): Value {
  const { compiler } = frame;
  const module =
    node.arguments[0] && compiler.ts.isStringLiteralLike(node.arguments[0]) ? referent(compiler, node.arguments[0]) : undefined;
  if (!module) return new Unknown(node);
  const exported = (name: string): ts.Symbol | undefined =>
    compiler.checker.getExportsOfModule(module).find((each) => each.name === name);
  return new Promised(
    () => new Members((name, at) => readSymbol(frame, exported(name) && unaliased(compiler, exported(name)!), at)),
  );
}

/** The value of any expression. */
export function readExpression(frame: Frame, expression: ts.Expression): Value {
  const { compiler, scenario } = frame;
  const { ts } = compiler;
  const node = bare(compiler, expression);
  if (ts.isIdentifier(node)) return readName(frame, node);
  if (ts.isCallExpression(node))
    return node.expression.kind === ts.SyntaxKind.ImportKeyword ? readImport(frame, node) : readCall(frame, node);
  if (ts.isAwaitExpression(node)) return awaited(frame.read(node.expression));
  if (ts.isNewExpression(node)) return readNew(frame, node);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return readThis(frame, node);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) return readAccess(frame, node);
  if (ts.isArrayLiteralExpression(node)) return readArray(frame, node);
  if (ts.isObjectLiteralExpression(node)) return readObject(frame, node);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return new Closure(node, frame);
  if (ts.isClassExpression(node)) return scenario.dummies.of(frame, node);
  if (ts.isExpressionWithTypeArguments(node)) return frame.read(node.expression);
  if (ts.isBinaryExpression(node)) return readBinary(frame, node);
  if (ts.isConditionalExpression(node))
    return readBranch(frame, scenario.isTruthy(frame.read(node.condition)) ? node.whenTrue : node.whenFalse);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isTemplateExpression(node)) return readTemplate(frame, node);
  if (ts.isVoidExpression(node)) return undefined;
  if (ts.isPrefixUnaryExpression(node)) {
    if (node.operator === ts.SyntaxKind.ExclamationToken) return !scenario.isTruthy(frame.read(node.operand));
    if (node.operator === ts.SyntaxKind.MinusToken && ts.isNumericLiteral(node.operand)) return -Number(node.operand.text);
  }
  if (node.kind === ts.SyntaxKind.NullKeyword) return null;
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
    return node.kind === ts.SyntaxKind.TrueKeyword;
  return new Unknown(node);
}
