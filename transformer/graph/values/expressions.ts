// Reads an expression without running it.
import type * as ts from 'typescript';
import { bare, classOf, referent, unaliased } from '../../analysis/symbols.js';
import { flatMap, or } from '../choice.js';
import { foreignNameOf } from '../source/callees.js';
import { holderOfThis, ownerOf } from '../source/members.js';
import { readItems, unlessChanged } from './arrays.js';
import { globalInjector } from './assignments.js';
import { readThis } from './callers.js';
import { argumentsOf, awaited, readCall } from './calls.js';
import { branchOn, computed, defined, equalityOf, nullishnessOf, readNarrowed, truthOf, whereTruthy } from './conditions.js';
import { pickedName } from './descriptions.js';
import { Instance } from './instances.js';
import { Closure, type Frame, List, Members, Promised, Unknown, type Value, realOf } from './model.js';
import { readName, readSymbol } from './names.js';
import { GLOBALS, memberOf, readObject } from './objects.js';
import { classOfDummy } from './rules.js';

const OPERATORS: Readonly<Record<string, (a: number, b: number) => unknown>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};

const GLOBAL_NAMES = new Set(Object.keys(GLOBALS).map((name) => name.split('.').at(-1)));

const negated = (value: Value, at: ts.Node): Value => flatMap(truthOf(value, at), (holds) => !holds);

function readEquality(frame: Frame, { left, right }: ts.BinaryExpression, isLoose: boolean): Value {
  const [a, b] = [readNarrowed(frame, left), readNarrowed(frame, right)];
  const [value, node, other] = Object(a) === a ? [a, left, b] : [b, right, a];
  if (!isLoose) return equalityOf(a, b, node);
  return other === null || other === undefined
    ? nullishnessOf(frame, value, node)
    : computed(node, '==', [a, b], (x, y) => x == y);
}

function readBinary(frame: Frame, node: ts.BinaryExpression): Value {
  const { left, right, operatorToken } = node;
  const operator = frame.compiler.ts.tokenToString(operatorToken.kind)!;
  const [first, second] = [(): Value => readNarrowed(frame, left), (): Value => frame.read(right)];
  switch (operator) {
    case ',':
    case '=':
      return second();
    case '&&':
    case '&&=':
      return branchOn(truthOf(first(), left), second, first);
    case '||':
    case '||=':
      return branchOn(truthOf(first(), left), first, second);
    case '??':
    case '??=':
      return branchOn(nullishnessOf(frame, first(), left), second, first);
    case '===':
    case '==':
      return readEquality(frame, node, operator === '==');
    case '!==':
    case '!=':
      return negated(readEquality(frame, node, operator === '!='), node);
    case 'in':
      return flatMap(second(), (table) => {
        const names = table instanceof Members && table.names;
        return names ? or(...names.map((name) => whereTruthy(equalityOf(first(), name, left), left))) : new Unknown(node);
      });
    default:
      return Object.hasOwn(OPERATORS, operator)
        ? computed(node, operator, [first(), second()], OPERATORS[operator]!)
        : new Unknown(node);
  }
}

/** `table[name]`. With a name that is not known, it is any entry; or none, unless the name's type rules that out. */
function readElement(frame: Frame, subject: Value, node: ts.ElementAccessExpression): Value {
  return flatMap(subject, (table) => {
    const names = table instanceof Members ? table.names : undefined;
    return flatMap(names ? pickedName(frame, node, names) : readNarrowed(frame, node.argumentExpression), (name) => {
      if (typeof name === 'string' || typeof name === 'number') return memberOf(frame, table, String(name), node);
      if (table instanceof Unknown) return computed(node, '[]', [table, name], String);
      return names && name === undefined ? name : new Unknown(node);
    });
  });
}

function readAccess(frame: Frame, node: ts.AccessExpression): Value {
  const { compiler } = frame;
  const { ts } = compiler;
  const { expression } = node;
  if (expression.kind === ts.SyntaxKind.SuperKeyword && ts.isPropertyAccessExpression(node)) {
    const owner = ownerOf(compiler, holderOfThis(compiler, node)!);
    return flatMap(readThis(frame, expression), (self) =>
      self instanceof Instance ? self.member(node.name.text, node, frame, owner) : new Unknown(node),
    );
  }
  const kept = ts.isPropertyAccessExpression(node) && globalInjector(frame, node);
  if (kept) return kept[0];
  // A member of a namespace, an enum or a class is a declaration of its own.
  const owner = compiler.project || expression.kind === ts.SyntaxKind.ThisKeyword ? undefined : referent(compiler, expression);
  if (owner?.valueDeclaration && owner.flags & (ts.SymbolFlags.Module | ts.SymbolFlags.Enum | ts.SymbolFlags.Class))
    return readSymbol(frame, ts.isPropertyAccessExpression(node) ? referent(compiler, node) : undefined, node);
  const subject = ts.isOptionalChain(node) ? frame.read(expression) : defined(frame.read(expression));
  return ts.isPropertyAccessExpression(node) ? memberOf(frame, subject, node.name.text, node) : readElement(frame, subject, node);
}

/** `import('./rules.js')` */
function readImport(frame: Frame, node: ts.CallExpression): Value {
  const { compiler } = frame;
  const [specifier] = node.arguments;
  const module = specifier && compiler.ts.isStringLiteralLike(specifier) ? referent(compiler, specifier) : undefined;
  if (!module) return new Unknown(node);
  const exported = (name: string, at: ts.Node): Value => {
    const symbol = compiler.checker.getExportsOfModule(module).find((each) => each.name === name);
    return readSymbol(frame, symbol && unaliased(compiler, symbol), at);
  };
  return new Promised(new Members(exported));
}

function readNew(frame: Frame, node: ts.NewExpression): Value {
  const { compiler } = frame;
  const args = compiler.project ? new Unknown(node) : argumentsOf(frame, node);
  if (args instanceof Unknown) return args;
  const named = classOf(compiler, referent(compiler, node.expression));
  // Only a class that comes as a value needs its dummy.
  const classes = named
    ? ([named, frame] as const)
    : flatMap(frame.read(node.expression), (each) => classOfDummy.get(realOf(each) as object));
  return flatMap(classes, (each) =>
    each && each[1].compiler === compiler && !each[0].getSourceFile().isDeclarationFile
      ? new Instance(...each, { call: node, args })
      : new Unknown(node),
  );
}

/** The value of any expression. */
export function readExpression(frame: Frame, expression: ts.Expression): Value {
  const { compiler, reader } = frame;
  const { ts } = compiler;
  const node = bare(compiler, expression);
  if (node !== expression) return frame.read(node);
  if (
    (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) &&
    ts.isCallExpression(node.parent) &&
    GLOBAL_NAMES.has((ts.isIdentifier(node) ? node : node.name).text)
  ) {
    const name = foreignNameOf(compiler, node);
    if (Object.hasOwn(GLOBALS, name)) return GLOBALS[name];
  }
  if (ts.isIdentifier(node)) return readName(frame, node);
  if (ts.isCallExpression(node))
    return node.expression.kind === ts.SyntaxKind.ImportKeyword ? readImport(frame, node) : readCall(frame, node);
  if (ts.isAwaitExpression(node)) return awaited(frame.read(node.expression));
  if (ts.isNewExpression(node)) return readNew(frame, node);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return readThis(frame, node);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) return readAccess(frame, node);
  if (ts.isArrayLiteralExpression(node)) return unlessChanged(frame, node, () => new List(readItems(frame, node.elements)));
  if (ts.isObjectLiteralExpression(node)) return readObject(frame, node);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return new Closure(node, frame);
  if (ts.isClassExpression(node)) return reader.classes.dummyOf(frame, node);
  if (ts.isExpressionWithTypeArguments(node)) return frame.read(node.expression);
  if (ts.isBinaryExpression(node)) return readBinary(frame, node);
  if (ts.isConditionalExpression(node))
    return branchOn(
      truthOf(readNarrowed(frame, node.condition), node.condition),
      () => frame.read(node.whenTrue),
      () => frame.read(node.whenFalse),
    );
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isTemplateExpression(node)) {
    const parts = [
      node.head.text,
      ...node.templateSpans.flatMap((span) => [readNarrowed(frame, span.expression), span.literal.text]),
    ];
    return computed(node, 'template', parts, (...texts) => texts.map(String).join(''));
  }
  if (ts.isVoidExpression(node)) return undefined;
  if (ts.isTypeOfExpression(node)) return computed(node, 'typeof', [frame.read(node.expression)], (value) => typeof value);
  if (ts.isPrefixUnaryExpression(node)) {
    if (node.operator === ts.SyntaxKind.ExclamationToken) return negated(readNarrowed(frame, node.operand), node.operand);
    if (node.operator === ts.SyntaxKind.MinusToken && ts.isNumericLiteral(node.operand)) return -Number(node.operand.text);
  }
  if (node.kind === ts.SyntaxKind.NullKeyword) return null;
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
    return node.kind === ts.SyntaxKind.TrueKeyword;
  return new Unknown(node);
}
