// What makes a request fail though its graph is whole: an async factory, a scope that is not open, a value that is not supplied.
import type * as ts from 'typescript';
import { type Fault, type Problem, type Step, problemOf } from '../../runtime/errors.js';
import type { Node } from '../../runtime/graph/model.js';
import { stepOf } from '../../runtime/steps.js';
import { Transient } from '../../runtime/scopes/scope.js';
import type { Key } from '../../runtime/keys/key.js';
import { nameOf } from '../../runtime/keys/print.js';
import { resolve } from '../../runtime/linking/resolve.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { typekeyName } from '../analysis/markers.js';
import { expressionOf, namesLike, noteBodyRead } from '../analysis/references.js';
import { referent } from '../analysis/symbols.js';
import type { HeldInjector } from './evaluation/injectors.js';

/** A problem that the request has, or that only something out of sight could spare it. */
export interface RequestFault {
  readonly problem: Problem;
  readonly isCertain: boolean;
}

/** The program's calls of one of typekey's functions or methods. */
const callsOf = memoised((compiler, name: string): ts.CallExpression[] =>
  namesLike(compiler, name).flatMap((each) => {
    const { parent } = expressionOf(compiler, each);
    if (!compiler.ts.isCallExpression(parent) || !typekeyName(compiler, referent(compiler, each)?.declarations?.[0])) return [];
    noteBodyRead(compiler, parent);
    return [parent];
  }),
);

/** The nodes that are built with `root`, each with the chain that leads to it. */
function builtWith(root: Node, key: Key): Map<Node, { steps: Step[]; isSure: boolean; isFresh: boolean }> {
  const built = new Map([[root, { steps: [stepOf({ key }, root)], isSure: true, isFresh: root.scope === Transient }]]);
  for (const [node, { steps, isSure, isFresh }] of built)
    node.plan.dependencies.forEach((dependency, index) => {
      const target = node.targets[index];
      if (!target || built.has(target) || dependency.mode === 'provider' || dependency.mode === 'promise') return;
      // A constructor may call `inject` under a condition.
      const own = { isSure: isSure && dependency.mode !== 'inject', isFresh: isFresh && target.scope === Transient };
      built.set(target, { steps: [...steps, stepOf(dependency, target)], ...own });
    });
  return built;
}

/** Whether `call` may run within a scope's `run`, which makes that scope current for its injector too; and whether it is seen to. */
function currentScopeAt(compiler: Compiler, call: ts.Node, { linked }: HeldInjector): 'none' | 'maybe' | 'seen' {
  const { ts } = compiler;
  const functionOf = (node: ts.Node): ts.Node => ts.findAncestor(node, ts.isFunctionLike) ?? node.getSourceFile();
  const root = linked.parent ? undefined : linked.made;
  if (root && functionOf(root) === functionOf(call)) return 'none';
  const runs = [...callsOf(compiler, 'run'), ...callsOf(compiler, 'handle')];
  return runs.some((each) => ts.findAncestor(call.parent, (node) => node === each)) ? 'seen' : runs.length ? 'maybe' : 'none';
}

/** Whether some `start` or `getAsync` may have run a scoped async factory before `call`. */
function mayBeStarted(compiler: Compiler, call: ts.Node): boolean {
  const functionOf = (node: ts.Node): ts.Node =>
    compiler.ts.findAncestor(node, compiler.ts.isFunctionLike) ?? node.getSourceFile();
  const starts = ['start', 'getAsync', 'nestLifecycle'].flatMap((name) => callsOf(compiler, name));
  return starts.some((each) => functionOf(each) !== functionOf(call) || each.end <= call.pos);
}

/** Whether the program hands any value to a scope that is already open. */
const mayBeSuppliedLater = (compiler: Compiler): boolean =>
  namesLike(compiler, 'supply').some((name) => {
    const declaration = referent(compiler, name)?.declarations?.[0];
    return !!declaration && compiler.ts.isMethodSignature(declaration) && !!typekeyName(compiler, declaration);
  });

/** The faults of a request for `key`, whose graph is whole. */
export function faultsOfRequest(
  compiler: Compiler,
  call: ts.Node,
  injector: HeldInjector,
  key: Key,
  awaits: boolean,
): RequestFault[] {
  const root = injector.linked.isExact ? resolve(injector.layer, { key }) : undefined;
  if (!root || (!root.linkage?.async && !root.linkage?.holds.length)) return [];
  const { scopes } = injector;
  const faults: RequestFault[] = [];
  for (const [node, { steps, isSure, isFresh }] of builtWith(root, key)) {
    const { scope, plan } = node;
    const name = nameOf(node.key);
    const report = (fault: Fault, isCertain: boolean): unknown =>
      faults.some(({ problem }) => problem.code === fault[0]) ||
      faults.push({ problem: problemOf(fault, steps), isCertain: isSure && isCertain });
    if (plan.awaited && !awaits && (isFresh || !mayBeStarted(compiler, call))) {
      const advice = `Use getAsync, or take a Promise of it${isFresh ? '' : ', or await injector.start() first'}.`;
      report(['async-required', `${name} comes from an async factory that has yet to run`, advice], isFresh);
    }
    if (!scope.opens) continue;
    const opened = scopes.find((each) => !each || each.scope === scope);
    const isMissing = opened
      ? plan.kind === 'supplied' && !!opened.supplied && !opened.supplied.includes(node.key) && !mayBeSuppliedLater(compiler)
      : !scopes.includes(undefined);
    const current = isMissing && currentScopeAt(compiler, call, injector);
    if (!current || current === 'seen') continue;
    const fault: Fault = opened
      ? ['missing-supply', `${scope.name} was opened without ${name}`, `Pass supply<${name}>(value) to openScope.`]
      : [
          'out-of-scope',
          `${name} lives in ${scope.name}, which is not open here`,
          `Get it from injector.openScope(${scope.name}).`,
        ];
    report(fault, current === 'none' || !!opened);
  }
  return faults;
}
