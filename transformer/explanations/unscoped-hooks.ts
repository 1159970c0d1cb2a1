// Finds the classes whose hooks can never run: an injector starts and stops only the objects that a scope keeps.
import type * as ts from 'typescript';
import { type Node, classHooksOf } from '../../runtime/graph/model.js';
import { Transient } from '../../runtime/scopes/scope.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { typekeyName } from '../analysis/markers.js';
import { referent } from '../analysis/symbols.js';
import { declaredHead } from '../constraints/keys.js';
import { injectorsOf } from '../graph/link/places.js';
import { isSilenced } from '../graph/source/silence.js';
import { checking } from '../graph/verdicts/verdicts.js';
import { linksFrom } from './providers.js';

const HOOKS = ['onStart', 'onStop'] as const;

const headOf = ({ plan }: Node): string | undefined => plan.constructs && declaredHead(plan.constructs.description[0].head);

/** The classes that the program's injectors build, by head: one of its nodes, and whether any is kept in a scope, even behind a link. */
const builtClasses = memoised((compiler, _: void): Map<string | undefined, { node: Node; isKept: boolean }> => {
  const nodes = checking(compiler, () => [...injectorsOf(compiler).nodes]);
  const kept = nodes.filter(({ scope }) => scope !== Transient).flatMap(linksFrom);
  return new Map<string | undefined, { node: Node; isKept: boolean }>([
    ...nodes.map((node) => [headOf(node), { node, isKept: false }] as const),
    ...kept.map((node) => [headOf(node), { node, isKept: true }] as const),
  ]);
});

/** Whether the options of `@injectable()`, of this type, give the class a scope. */
function givesScope(compiler: Compiler, options: ts.Type | undefined): boolean {
  const scope = options?.getProperty('scope')?.valueDeclaration;
  const isTransient =
    scope &&
    compiler.ts.isPropertyAssignment(scope) &&
    typekeyName(compiler, referent(compiler, scope.initializer)?.valueDeclaration) === 'Transient';
  return !!options?.getProperty('eager') || (!!scope && !isTransient);
}

/** The classes of a file that have an `onStart` or an `onStop`, and get no scope from their own options or from a rule. */
export function unscopedHooksIn(compiler: Compiler, file: ts.SourceFile): { hook: string; node: ts.Node; className: string }[] {
  return analyseFile(compiler, file).classes.flatMap(({ node, head, marked, hooks, decorators }) => {
    const options = marked?.options && compiler.checker.getTypeAtLocation(marked.options);
    const option = HOOKS.find((name) => options?.getProperty(name));
    const inherits = node.heritageClauses?.some(({ token }) => token === compiler.ts.SyntaxKind.ExtendsKeyword);
    if ((!option && !hooks && !inherits) || givesScope(compiler, options)) return [];
    const built = builtClasses(compiler).get(head);
    // A class that is neither marked nor built may be only a base for others.
    const hook =
      option ?? HOOKS.find((name) => (marked && hooks?.[name].length) || (built && classHooksOf(built.node.plan)?.[name]));
    const place = option ? marked!.options! : (decorators[0] ?? node.name ?? node);
    if (!hook || built?.isKept || isSilenced(compiler, option ? place.parent : place)) return [];
    return [{ hook, node: place, className: node.name?.text ?? 'this class' }];
  });
}
