// Follows a site that depends on its function's parameters to each call of that function.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { isInjectorType } from '../analysis/markers.js';
import { expressionOf, isWrapper, namesThroughInterfaces, noteBodyRead, referencesTo } from '../analysis/references.js';
import type { Call } from '../analysis/results.js';
import { contains, referent } from '../analysis/symbols.js';
import { constructingMember } from '../analysis/variables.js';
import { takesWiring } from '../analysis/wiring.js';
import { identityOf } from './certain-problems.js';
import type { Unknown } from './evaluation/values.js';
import { type Outcome, outcomeOf } from './outcomes.js';
import { sitesIn } from './sites.js';
import { calleeOf } from './source/callees.js';

/** How many functions in a row may pass their parameters on. */
export const MOST_CALLERS = 6;

/** The function whose callers know an unknown value, if it is one of its parameters. */
export function awaitedFunctionOf(compiler: Compiler, { node }: Unknown): ts.SignatureDeclaration | undefined {
  return compiler.ts.isParameter(node) && takesWiring(compiler, node.parent) ? node.parent : undefined;
}

/** The class that is given this unknown injector. */
export function receiverOfInjector(compiler: Compiler, { node }: Unknown): ts.ClassLikeDeclaration | undefined {
  const { ts } = compiler;
  const member = ts.isParameter(node)
    ? node.parent
    : ts.isCallExpression(node)
      ? constructingMember(compiler, node, false)
      : undefined;
  const isInjected =
    !!member && (ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member)) && isInjectorType(compiler, node);
  return isInjected ? member.parent : undefined;
}

/** The name by which a function is called: its own, its variable's, or its class's. */
export function nameOfFunction({ ts }: Compiler, node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  const holder =
    ts.isConstructorDeclaration(node) ||
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent)
      ? parent
      : node;
  return (holder as ts.NamedDeclaration).name;
}

/** The expressions that use a function, other than to import or export it. */
export const usesOf = memoised((compiler, node: ts.Node): ts.Node[] | undefined => {
  const { ts } = compiler;
  const name = nameOfFunction(compiler, node);
  const symbol = name && referent(compiler, name);
  if (!symbol) return undefined;
  // Another type's member of this name stands for this function only if it takes the same kind of thing.
  const mayLeadHere = (use: ts.Node): boolean =>
    !ts.isTypeElement(use.parent) &&
    compiler.checker
      .getTypeAtLocation(use)
      .getCallSignatures()
      .some(
        ({ declaration }) =>
          !declaration ||
          ts.isJSDocSignature(declaration) ||
          takesWiring(compiler, declaration) === takesWiring(compiler, node as ts.SignatureDeclaration),
      );
  const throughInterfaces =
    ts.isClassElement(node) || ts.isObjectLiteralExpression(node.parent)
      ? namesThroughInterfaces(compiler, symbol.name).filter(mayLeadHere)
      : [];
  return [...referencesTo(compiler, symbol), ...throughInterfaces]
    .map((each) => expressionOf(compiler, each))
    .filter(
      ({ parent }) =>
        !ts.isImportSpecifier(parent) &&
        !ts.isExportSpecifier(parent) &&
        !ts.isImportClause(parent) &&
        !ts.isExportAssignment(parent),
    );
});

/** Whether each use of a function is a call that the check follows. */
export function isOnlyCalled(compiler: Compiler, node: ts.SignatureDeclaration): boolean {
  const { ts } = compiler;
  const isFollowed = (use: ts.Node): boolean => {
    const { parent } = use;
    if (isWrapper(compiler, parent)) return isFollowed(parent);
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
      return parent.expression === use && calleeOf(compiler, parent) === node;
    // A class's static members, and `instanceof`, construct nothing.
    return (
      ts.isConstructorDeclaration(node) &&
      (ts.isPropertyAccessExpression(parent) ||
        (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword))
    );
  };
  return !!usesOf(compiler, node)?.every(isFollowed);
}

/** The outcomes of the routes that start at a call, and lead into what it calls. */
function outcomesThrough(compiler: Compiler, call: Call, strict: boolean, depth: number): Outcome[] {
  const callee = calleeOf(compiler, call);
  if (!callee || depth === 0 || contains(callee, call)) return [];
  noteBodyRead(compiler, callee);
  // What a constructor is given may be used by any member of its class.
  const extent = compiler.ts.isConstructorDeclaration(callee) ? callee.parent : callee;
  return outcomesWithin(compiler, extent, strict, depth - 1)
    .filter(({ unknowns }) => unknowns.some((each) => awaitedFunctionOf(compiler, each) === callee))
    .map((inner) => {
      const outcome = outcomeOf(compiler, { calls: [call, ...inner.route.calls], site: inner.route.site }, strict);
      // What is wrong whoever calls has been reported within.
      const known = new Set(inner.problems.map(identityOf));
      const isNew = (each: Unknown): boolean =>
        !!(awaitedFunctionOf(compiler, each) ?? receiverOfInjector(compiler, each)) ||
        !inner.unknowns.some(({ node }) => node === each.node);
      return {
        ...outcome,
        problems: outcome.problems.filter((each) => !known.has(identityOf(each))),
        unknowns: outcome.unknowns.filter(isNew),
      };
    });
}

const memos = [false, true].map((strict) =>
  Array.from({ length: MOST_CALLERS + 1 }, (_, depth) =>
    memoised((compiler, extent: ts.Node): Outcome[] => {
      const file = extent.getSourceFile();
      const sites = sitesIn(compiler, file).filter(({ call }) => contains(extent, call));
      const calls = analyseFile(compiler, file).wiringCalls.filter((call) => contains(extent, call));
      return [
        ...sites.map((site) => outcomeOf(compiler, { calls: [], site }, strict)),
        ...calls.flatMap((call) => outcomesThrough(compiler, call, strict, depth)),
      ];
    }),
  ),
);

/** The outcomes of the routes that start within a file, a class or a function. */
export function outcomesWithin(compiler: Compiler, extent: ts.Node, strict: boolean, depth = MOST_CALLERS): Outcome[] {
  return memos[Number(strict)]![depth]!(compiler, extent);
}
