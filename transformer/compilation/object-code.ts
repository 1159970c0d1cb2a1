import type * as ts from 'typescript';
import { declarationsCalled } from '../analysis/calls.js';
import type { Compiler } from '../analysis/compiler.js';
import { typekeyName } from '../analysis/markers.js';
import { expressionOf, referencesTo } from '../analysis/references.js';
import { referent } from '../analysis/symbols.js';

/**
 * Whether a constructor, a factory or a hook may run the code at `start`. It may if that is written in a class or in a rule, or
 * in a function whose name is. `isDeferred` is whether the code is a value, which may be called later.
 */
export function mayRunInObject(compiler: Compiler, start: ts.Node, isDeferred = false, seen = new Set<ts.Node>()): boolean {
  const { ts } = compiler;
  const mayRunAt = (name: ts.Node): boolean => {
    const use = expressionOf(compiler, name as ts.Identifier);
    return mayRunInObject(compiler, use, !ts.isCallExpression(use.parent) || use.parent.expression !== use, seen);
  };
  for (let node = start; node.parent; node = node.parent) {
    const { parent } = node;
    if (ts.isClassLike(parent) || (isDeferred && ts.isBinaryExpression(parent))) return true;
    const isInRule =
      ts.isCallExpression(parent) && parent.expression !== node && typekeyName(compiler, declarationsCalled(compiler, parent)[0]);
    if (isInRule && isDeferred) return true;
    isDeferred ||= ts.isFunctionLike(parent);
    if (
      !isDeferred ||
      !(ts.isFunctionDeclaration(parent) || ts.isVariableDeclaration(parent)) ||
      !parent.name ||
      seen.has(parent)
    )
      continue;
    seen.add(parent);
    const symbol = ts.isIdentifier(parent.name) ? referent(compiler, parent.name) : undefined;
    if (!symbol || referencesTo(compiler, symbol).some(mayRunAt)) return true;
  }
  return false;
}
