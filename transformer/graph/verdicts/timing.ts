// What makes a request fail for certain, though its graph is whole: an async factory, a scope that is not open, a value that is
// not supplied. Linking has found what the request holds; this asks whether the program can have seen to that in time.
import type * as ts from 'typescript';
import { type Fault, type Problem, type Step, problemOf } from '../../../runtime/errors.js';
import type { Node } from '../../../runtime/graph/model.js';
import { asyncRequired, missingSupply, outOfScope } from '../../../runtime/scopes/faults.js';
import { Transient } from '../../../runtime/scopes/scope.js';
import { stepOf } from '../../../runtime/steps.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { typekeyName } from '../../analysis/markers.js';
import { expressionOf, namesLike, noteBodyRead } from '../../analysis/references.js';
import { referent } from '../../analysis/symbols.js';
import type { Entry } from '../census/entries.js';
import type { Opened } from '../values/model.js';

/** The program's uses of one of typekey's functions; or, with a dot first, of one of its methods. */
const usesOf = memoised((compiler, text: string): ts.Node[] =>
  namesLike(compiler, text.replace('.', '')).flatMap((name) => {
    const declaration = referent(compiler, name)?.declarations?.[0];
    if (!typekeyName(compiler, declaration) || compiler.ts.isMethodSignature(declaration!) !== text.startsWith('.')) return [];
    noteBodyRead(compiler, name);
    const { parent } = expressionOf(compiler, name);
    return compiler.ts.isImportSpecifier(parent) ? [] : [parent];
  }),
);

/**
 * The nodes that are surely built with `root`, each with the chain that leads to it, and whether it is built anew each time. A
 * constructor may call `inject` under a condition.
 */
function builtWith(root: Node): Map<Node, { steps: Step[]; isFresh: boolean }> {
  const built = new Map([[root, { steps: [stepOf({ key: root.key }, root)], isFresh: root.scope === Transient }]]);
  for (const [{ plan, targets }, { steps, isFresh }] of built)
    plan.dependencies.forEach((each, index) => {
      const target = targets[index];
      if (target && !built.has(target) && (!each.mode || each.mode === 'link'))
        built.set(target, { steps: [...steps, stepOf(each, target)], isFresh: isFresh && target.scope === Transient });
    });
  return built;
}

/** `made` is where the outermost injector is made, and `scopes` are those that are open, if that is known. */
export function timingProblems(
  compiler: Compiler,
  { node: call, name }: Entry,
  root: Node,
  scopes: readonly Opened[] | undefined,
  made: ts.Node,
): Problem[] {
  const { async, holds } = root.linkage!;
  if (!async && !holds.length) return [];
  const functionOf = (node: ts.Node): ts.Node =>
    compiler.ts.findAncestor(node, compiler.ts.isFunctionLike) ?? node.getSourceFile();
  const isAlongside = functionOf(made) === functionOf(call);
  const others = (...names: string[]): ts.Node[] =>
    names.flatMap((each) => usesOf(compiler, each)).filter((each) => each !== call);
  const mayBeStarted = (): boolean =>
    others('.start', '.getAsync', 'handle', 'toNest', 'nestLifecycle', 'fastifyLifecycle', 'RulesProvider').some(
      (each) => functionOf(each) !== functionOf(call) || each.end <= call.pos,
    );
  const mayBeCurrent = (): boolean => !isAlongside && others('.run', 'handle', 'scopeOf').length > 0;

  const faultAt = (node: Node, isFresh: boolean): Fault | false => {
    const { key, scope, plan } = node;
    if (plan.awaited && !/^(getAsync|handle|toNest)$/.test(name) && (isFresh || !mayBeStarted()))
      return asyncRequired(key, scope);
    if (!scope.opens || !scopes) return false;
    const opened = scopes.find((each) => each.scope === scope);
    if (!opened) return !mayBeCurrent() && outOfScope(key, scope);
    return (
      plan.kind === 'supplied' &&
      opened.supplied?.includes(key) === false &&
      !others('.supply').length &&
      missingSupply(key, scope)
    );
  };
  const problems = [...builtWith(root)].flatMap(([node, { steps, isFresh }]) => {
    const fault = faultAt(node, isFresh);
    return fault ? [problemOf(fault, steps)] : [];
  });
  return problems.filter(({ code }, index) => problems.findIndex((each) => each.code === code) === index);
}
