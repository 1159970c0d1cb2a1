// Which calls need no keys at run time, in a project whose rules only compiled injectors meet. They get a text in place of each.
import type * as ts from 'typescript';
import { textOfKey } from '../../runtime/compiled/signatures.js';
import { declarationsCalled } from '../analysis/calls.js';
import type { Compiler } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { functionName } from '../analysis/markers.js';
import { patternsOfArgument } from '../analysis/patterns.js';
import type { Argument, Pattern } from '../analysis/results.js';
import { bare, contains } from '../analysis/symbols.js';
import { usesOf } from './uses.js';

const RULES =
  /^(bind|provide|forAll|intoSet|intoMap|declareSet|declareMap|collect|override|overrideHidden|drop|privateModule|expose|requires|assisted|decorate|decorateEach|intercept)$/;

export const calledName = (compiler: Compiler, call: ts.CallExpression): string =>
  functionName(compiler, declarationsCalled(compiler, call)[0]) ?? '';

/** The name under which a call records a rule, if it does that in place of making one for the linker. */
export function recordedName(compiler: Compiler, node: ts.Node): string | undefined {
  const { ts, program } = compiler;
  const file = node.getSourceFile();
  if (!usesOf(compiler)?.isLight || program.getSourceFile(file.fileName) !== file || !ts.isCallExpression(node)) return undefined;
  if (
    !analyseFile(compiler, file).calls.has(node) ||
    (!ts.isEntityName(node.expression) && !ts.isPropertyAccessExpression(node.expression))
  )
    return undefined;
  const name = calledName(compiler, node);
  return /^(fastify|express|hono)Rules$/.test(name) ? 'serverRules' : RULES.test(name) ? name : undefined;
}

/** Whether a call records a rule, or is a method that is written straight on one that does. */
export function isRecording(compiler: Compiler, node: ts.Node): boolean {
  const { ts } = compiler;
  if (!ts.isCallExpression(node)) return false;
  const callee = node.expression;
  return (
    !!recordedName(compiler, node) ||
    (ts.isPropertyAccessExpression(callee) && isRecording(compiler, bare(compiler, callee.expression)))
  );
}

const isKnown = ({ sources }: Pattern): boolean => sources.every(({ kind }) => kind === 'kept' || kind === 'template');

/** The keys of an argument that a rule's signature has. */
export const keysInSignature = (argument: Argument): Pattern[] =>
  argument.kind === 'class'
    ? [argument.described?.key ?? []].flat()
    : argument.kind === 'key' || argument.kind === 'parameters'
      ? patternsOfArgument(argument)
      : [];

/** What an argument adds to a signature, if the build knows that. */
export function textOfArgument(argument: Argument): string | undefined {
  const keys = keysInSignature(argument);
  return keys.every(isKnown) ? keys.map(({ term }) => textOfKey(term)).join(' ') : undefined;
}

/** Whether the code in a recorded template reads the keys of its type parameters. */
export function readsVariables(compiler: Compiler, call: ts.Node): boolean {
  const own = (call as ts.CallExpression).arguments[0]!;
  const isVariable = ({ sources }: Pattern): boolean =>
    sources.some((source) => source.kind === 'template' && source.template === bare(compiler, own));
  const leavesOf = (argument: Argument): Argument[] =>
    argument.kind === 'branches' ? argument.branches.flatMap((each) => leavesOf(each.argument)) : [argument];
  return [...analyseFile(compiler, call.getSourceFile()).calls].some(
    ([node, added]) =>
      node !== call &&
      contains(call, node) &&
      added.flatMap(leavesOf).some((each) => {
        const isText = isRecording(compiler, node) && each.kind !== 'pick' && textOfArgument(each) !== undefined;
        return !isText && patternsOfArgument(each).some(isVariable);
      }),
  );
}

/** How a recorded template is told from those that take other arguments: `1`, or `1 with keys`. */
export const templateText = (compiler: Compiler, call: ts.Node, count: number): string =>
  `${count}${readsVariables(compiler, call) ? ' with keys' : ''}`;
