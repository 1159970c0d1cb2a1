// Reads a call.
import type * as ts from 'typescript';
import type { Key } from '../../../runtime/keys/key.js';
import { addedArguments } from '../../analysis/calls.js';
import { Refusal } from '../../analysis/reasons.js';
import { noteBodyRead } from '../../analysis/references.js';
import type { Call } from '../../analysis/results.js';
import { NEVER, flatMap } from '../choice.js';
import { defined } from './conditions.js';
import { filledArgument } from './descriptions.js';
import {
  Closure,
  type Frame,
  type Invocation,
  type Lazy,
  List,
  Native,
  Promised,
  Spread,
  Unknown,
  type Value,
  idOf,
  unknownOf,
} from './model.js';
import { resultOf } from './statements.js';

const MOST_NESTED = 48;
/** How often a function is entered within itself. An unknown condition might never end that. */
const MOST_RECURSIVE = 8;

export const awaited = (value: Value): Value => flatMap(value, (each) => (each instanceof Promised ? each.value : each));

/** What a function returns. `variables` are the keys of its type parameters, if it is a `forAll` template. */
export function callClosure(
  { node, frame: outer }: Closure,
  args: readonly Lazy[],
  variables?: readonly Key[],
  calledAt?: ts.Node,
): Value {
  const { reader, compiler } = outer;
  const { stack } = reader;
  noteBodyRead(compiler, node);
  if (!node.body || node.asteriskToken) return new Unknown(node);
  if (stack.length >= MOST_NESTED || stack.filter((each) => each === node).length >= MOST_RECURSIVE || --reader.callsLeft < 0)
    return new Unknown(node, 'too-complex');
  stack.push(node);
  try {
    const value = resultOf(Object.assign(outer.enter(node, args), { variables, calledAt }), node);
    return compiler.ts.getCombinedModifierFlags(node) & compiler.ts.ModifierFlags.Async ? new Promised(awaited(value)) : value;
  } finally {
    stack.pop();
  }
}

export function callValue(callee: Value, invocation: Invocation): Value {
  return flatMap(callee, (each) => {
    if (each instanceof Native) return each.call(invocation);
    if (each instanceof Closure) return callClosure(each, invocation.args, undefined, invocation.node);
    const { node, reason } = unknownOf(each, invocation.node);
    return each === undefined && invocation.frame.compiler.ts.isOptionalChain(invocation.node) ? each : new Unknown(node, reason);
  });
}

/** An array's items, if it has no gap, and the same ones whatever the conditions. */
export function fixedItemsOf(value: Value): Value[] | undefined {
  const parts =
    value instanceof List ? value.items.map((each) => (each instanceof Spread ? fixedItemsOf(each.items) : [each])) : undefined;
  return parts?.every((each) => each !== undefined) ? parts.flat() : undefined;
}

/** The arguments that a call is given: those that are written, then those that the transformer fills. */
export function argumentsOf(frame: Frame, node: Call): Lazy[] | Unknown {
  const { compiler } = frame;
  const args: Lazy[] = [];
  for (const argument of node.arguments ?? []) {
    const items = compiler.ts.isSpreadElement(argument) ? fixedItemsOf(frame.read(argument.expression)) : false;
    if (items === undefined) return new Unknown(argument);
    args.push(...(items ? items.map((each) => () => each) : [() => frame.read(argument)]));
  }
  try {
    for (const added of compiler.project ? [] : addedArguments(compiler, node))
      args.push(() => frame.once(node, () => filledArgument(frame, added, node), 'filled', added));
  } catch (error) {
    if (error instanceof Refusal) return new Unknown(node, 'refused');
    throw error;
  }
  return args;
}

/**
 * A function that gives an array is read once for the same arguments. Each call then gets an array that is like that one, and is
 * read in its own right only if something takes it apart, or if one injector has both.
 */
function callSharing(callee: Closure, args: readonly Lazy[]): Value {
  const name = [callee, ...args.map((each) => each())].map(idOf).join();
  const first = callee.frame.once(callee.node, () => callClosure(callee, args), 'result', name);
  return first instanceof List ? new List(() => [new Spread(callClosure(callee, args))], first) : callClosure(callee, args);
}

export function readCall(frame: Frame, node: ts.CallExpression): Value {
  const { ts, checker, project } = frame.compiler;
  const args = argumentsOf(frame, node);
  if (args instanceof Unknown) return args;
  const callee = ts.isOptionalChain(node) ? frame.read(node.expression) : defined(frame.read(node.expression));
  const isPlain = node.arguments.every((each) => ts.isIdentifier(each) || ts.isLiteralExpression(each));
  const isShared = callee instanceof Closure && !callee.frame.call && isPlain && args.length === node.arguments.length;
  const value = isShared && endsInArray(callee) ? callSharing(callee, args) : callValue(callee, { node, frame, args });
  return value instanceof Unknown && !project && checker.getTypeAtLocation(node).flags & ts.TypeFlags.Never ? NEVER : value;
}

/** Whether a function ends by giving an array that is written out. */
function endsInArray({ node: { body }, frame }: Closure): boolean {
  const { ts } = frame.compiler;
  const last = body && ts.isBlock(body) ? body.statements.at(-1) : body;
  const result = last && ts.isReturnStatement(last) ? last.expression : last;
  return !!result && ts.isArrayLiteralExpression(result);
}
