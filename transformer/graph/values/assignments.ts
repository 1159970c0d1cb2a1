// The value of a variable or a field that is assigned to.
import type * as ts from 'typescript';
import { referent } from '../../analysis/symbols.js';
import { definedMembers } from '../../analysis/types/unions.js';
import { isInjector } from '../census/conversions.js';
import { NEVER, choose, oneOf } from '../choice.js';
import { isGlobalObject, writesToGlobal } from '../source/globals.js';
import { isInSight, mayRunBefore } from '../source/updates.js';
import { type Frame, type Lazy, type Subject, Unknown, type Value } from './model.js';
import { momentOf } from './objects.js';
import { whereRun } from './statements.js';

export interface Assigned {
  readonly declaration: ts.Node;
  /** Its first value, if it is given one. */
  readonly start: Lazy | undefined;
  /** The expressions that name it where it is written. */
  readonly writes: readonly ts.Node[];
  /** The block that gives it its first value, and the frame of that. */
  readonly block: ts.Node | undefined;
  readonly home: Frame;
}

/** What it holds before anything is assigned. The compiler is trusted to see that one which can't be `undefined` is not read then. */
function unset({ declaration, home: { compiler } }: Assigned): Value {
  const { checker } = compiler;
  return checker.isTypeAssignableTo(checker.getUndefinedType(), checker.getTypeAtLocation(declaration)) ? undefined : NEVER;
}

/** An injector that is kept on the global object is one of those that the program puts there. Nothing, for any other property. */
export function globalInjector({ root, compiler }: Frame, node: ts.PropertyAccessExpression): [Value] | undefined {
  if (compiler.project || !isGlobalObject(compiler, node.expression)) return undefined;
  const declaration = referent(compiler, node)?.valueDeclaration;
  const holdsInjector =
    !!declaration &&
    definedMembers(compiler, compiler.checker.getTypeAtLocation(declaration)).every((each) => isInjector(compiler, each));
  const writes = holdsInjector ? writesToGlobal(compiler, node.name.text) : undefined;
  if (!writes?.length) return undefined;
  return [assignedValue(root, { declaration: declaration!, start: undefined, writes, block: undefined, home: root }, node)];
}

/** What it holds at `at`, which `frame` reads. Unless the order of the writes is in sight, that is any value that it is ever given. */
export function assignedValue(frame: Frame, assigned: Assigned, at: ts.Node): Value {
  const { declaration, start = () => unset(assigned), writes, block, home } = assigned;
  const { compiler } = home;
  const { ts } = compiler;
  const { EqualsToken, QuestionQuestionEqualsToken, BarBarEqualsToken, AmpersandAmpersandEqualsToken } = ts.SyntaxKind;
  const assignments = writes.map(({ parent }) => parent).filter(ts.isBinaryExpression);
  const isOneOf = (...kinds: ts.SyntaxKind[]): boolean =>
    assignments.length === writes.length && assignments.every(({ operatorToken }) => kinds.includes(operatorToken.kind));
  if (!writes.length) return start();
  if (!isOneOf(EqualsToken, QuestionQuestionEqualsToken, BarBarEqualsToken, AmpersandAmpersandEqualsToken))
    return new Unknown(at, 'updated');

  if (block && isOneOf(EqualsToken) && assignments.every((each) => isInSight(compiler, each, block))) {
    const functionOf = (node: ts.Node): ts.Node =>
      ts.findAncestor(node, (each) => ts.isFunctionLike(each) || ts.isClassLike(each)) ?? node.getSourceFile();
    const isAlongside = functionOf(at) === functionOf(block);
    const after =
      (earlier: Lazy, each: ts.BinaryExpression): Lazy =>
      () =>
        choose(whereRun(home, each, block), () => home.read(each.right), earlier);
    if (isAlongside || !mayRunBefore(compiler, at, assignments.at(-1)!, block))
      return assignments.filter(({ end }) => !isAlongside || end <= at.pos).reduce(after, start)();
  }
  const subject: Subject = { kind: 'assigned', node: at };
  // The last of these keeps the condition in, even where there is one value: the default mode goes by that.
  const any = (): Value => oneOf([start(), ...assignments.map(({ right }) => home.read(right)), NEVER], subject);
  return home.once(declaration, any, momentOf(frame, at));
}
