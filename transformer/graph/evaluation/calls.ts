// Reads a call, and the statements of the function that it calls.
import type * as ts from 'typescript';
import type { Key } from '../../../runtime/keys/key.js';
import type { Compiler } from '../../analysis/compiler.js';
import { analyseFile } from '../../analysis/file.js';
import type { Call } from '../../analysis/results.js';
import { noteBodyRead } from '../../analysis/references.js';
import { filledArgument } from './descriptions.js';
import {
  Closure,
  Frame,
  type Invocation,
  type Lazy,
  Native,
  Unknown,
  Unreachable,
  type Value,
  areSame,
  Promised,
  itemsOf,
  lazily,
} from './values.js';

const MOST_NESTED = 48;
/** How often a function is entered within itself on the strength of an unknown condition, which might never end it. */
const MOST_GUESSED = 4;
export const MOST_CALLS = 200_000;

/** How a statement ends, unless it goes on to the next. */
type Exit = { readonly value: Value } | 'break' | undefined;

export function runAll(frame: Frame, statements: readonly ts.Statement[]): Exit {
  for (const statement of statements) {
    const exit = run(frame, statement);
    if (exit) return exit;
  }
  return undefined;
}

/** All the values that an expression can have, if its type is a union of strings or numbers. */
export function literalsOf({ checker, isLibrary }: Compiler, node: ts.Expression): Value[] | undefined {
  const type = isLibrary ? undefined : checker.getTypeAtLocation(node);
  const members = type?.isUnion() ? type.types : type && [type];
  return members?.every((each) => each.isStringLiteral() || each.isNumberLiteral())
    ? members.map(({ value }) => value)
    : undefined;
}

function runSwitch(frame: Frame, node: ts.SwitchStatement): Exit {
  const { ts } = frame.compiler;
  const { clauses } = node.caseBlock;
  const subject = frame.read(node.expression);
  const fitting = clauses.findIndex(
    (each) =>
      ts.isCaseClause(each) &&
      frame.scenario.isTruthy(areSame(subject, frame.read(each.expression), each, literalsOf(frame.compiler, node.expression))),
  );
  const first = fitting < 0 ? clauses.findIndex(ts.isDefaultClause) : fitting;
  const exit = runAll(frame, first < 0 ? [] : clauses.slice(first).flatMap((each) => each.statements));
  return exit === 'break' ? undefined : exit;
}

/** Only the way to a `return` matters. A variable is read when it is needed, and one that is ever changed is unknown. */
function run(frame: Frame, node: ts.Statement): Exit {
  const { ts } = frame.compiler;
  const leaves = (each: ts.Node): boolean =>
    ts.isReturnStatement(each) ||
    (ts.isBreakStatement(each) && !each.label) ||
    (!ts.isFunctionLike(each) && !!ts.forEachChild(each, leaves));
  if (ts.isThrowStatement(node)) throw new Unreachable();
  if (!leaves(node)) return undefined;
  if (ts.isReturnStatement(node)) return { value: node.expression && frame.read(node.expression) };
  if (ts.isBreakStatement(node)) return 'break';
  if (ts.isBlock(node)) return runAll(frame, node.statements);
  if (ts.isSwitchStatement(node)) return runSwitch(frame, node);
  if (!ts.isIfStatement(node)) return { value: new Unknown(node, 'a loop or a try decides what the function returns') };
  const branch = frame.scenario.isTruthy(frame.read(node.expression)) ? node.thenStatement : node.elseStatement;
  return branch && run(frame, branch);
}

/** What a function returns. `variables` are the keys of its type parameters, if it is a `forAll` template. */
export function callClosure(
  { node, frame: outer }: Closure,
  args: readonly Lazy[],
  variables?: readonly Key[],
  at?: ts.Node,
): Value {
  const { scenario, compiler } = outer;
  const { ts } = compiler;
  const { body } = node;
  noteBodyRead(compiler, node);
  if (!body || node.asteriskToken) return new Unknown(node);
  const { open } = scenario.calls;
  const choices = scenario.conditions.chosen.size;
  const guessed = open.filter((each) => each.callee === node && each.choices < choices);
  if (open.length >= MOST_NESTED || guessed.length > MOST_GUESSED || ++scenario.calls.count > MOST_CALLS)
    return new Unknown(node, 'it takes too many calls');

  open.push({ callee: node, choices, at });
  try {
    const frame = new Frame(scenario, compiler, { callee: node, args, outer });
    frame.variables = variables;
    const exit = ts.isBlock(body) ? runAll(frame, body.statements) : { value: frame.read(body) };
    const value = typeof exit === 'object' ? exit.value : undefined;
    return ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async ? new Promised(() => awaited(value)) : value;
  } finally {
    open.pop();
  }
}

export const awaited = (value: Value): Value => (value instanceof Promised ? value.value() : value);

export function callValue(callee: Value, invocation: Invocation): Value {
  if (callee instanceof Native) return callee.call(invocation);
  if (callee instanceof Closure) return callClosure(callee, invocation.args, undefined, invocation.node);
  if (!(callee instanceof Unknown)) return new Unknown(invocation.node);
  // `features.includes('mail')` is the same each time that it is asked.
  const values = /\.(includes|has|startsWith|endsWith)$/.test(callee.path ?? '') ? invocation.args.map((each) => each()) : [{}];
  const path = values.every((each) => Object(each) !== each) ? `${callee.path}(${JSON.stringify(values)})` : undefined;
  return new Unknown(callee.node, callee.reason, path);
}

/** The arguments that a call is given: those that are written, then those that the transformer fills. */
export function argumentsOf(frame: Frame, node: Call): Lazy[] | Unknown {
  const { compiler, scenario } = frame;
  const args: Lazy[] = [];
  for (const argument of node.arguments ?? []) {
    if (!compiler.ts.isSpreadElement(argument)) {
      args.push(lazily(scenario, () => frame.read(argument)));
      continue;
    }
    const spread = itemsOf(scenario, frame.read(argument.expression));
    if (!spread) return new Unknown(argument);
    args.push(...spread.map((each) => () => each));
  }
  const [first] = args;
  for (const added of analyseFile(compiler, node.getSourceFile()).calls.get(node) ?? [])
    args.push(lazily(scenario, () => filledArgument(frame, added, node, first)));
  return args;
}

export function readCall(frame: Frame, node: ts.CallExpression): Value {
  const args = argumentsOf(frame, node);
  return args instanceof Unknown ? args : callValue(frame.read(node.expression), { node, frame, args });
}
