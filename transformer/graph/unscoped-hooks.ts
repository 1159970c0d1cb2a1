// Finds the classes whose hooks can never run: an injector starts and stops only the objects that a scope keeps.
import type * as ts from 'typescript';
import { Transient } from '../../runtime/graph/scope.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { typekeyName } from '../analysis/markers.js';
import { referent } from '../analysis/symbols.js';
import { isSilenced } from './check.js';
import { linksFrom } from './explanations.js';
import { injectorSitesOf } from './injector-sites.js';

/** The heads of the classes that some injector of the program keeps in a scope, directly or behind a link. */
const scopedClasses = memoised((compiler, _: void): Set<string> => {
  const nodes = injectorSitesOf(compiler).flatMap(({ injector }) => [...(injector?.nodes ?? [])]);
  const kept = nodes.filter(({ scope }) => scope !== Transient).flatMap(linksFrom);
  return new Set(kept.flatMap(({ plan }) => plan.constructs?.description[0].head.replace(/@read\d+$/, '') ?? []));
});

/** The `onStart` and `onStop` options in a file whose class gets no scope, from its own options or from a rule. */
export function unscopedHooksIn(compiler: Compiler, file: ts.SourceFile): { hook: string; node: ts.Node; className: string }[] {
  const { ts, checker } = compiler;
  return analyseFile(compiler, file).classes.flatMap(({ node, head, marked }) => {
    const type = marked?.options && checker.getTypeAtLocation(marked.options);
    const hook = ['onStart', 'onStop'].find((name) => type?.getProperty(name));
    if (!hook || type!.getProperty('eager')) return [];
    const scope = type!.getProperty('scope')?.valueDeclaration;
    const isTransient =
      scope &&
      ts.isPropertyAssignment(scope) &&
      typekeyName(compiler, referent(compiler, scope.initializer)?.valueDeclaration) === 'Transient';
    if ((scope && !isTransient) || isSilenced(marked!.options!.parent) || scopedClasses(compiler).has(head)) return [];
    return [{ hook, node: marked!.options!, className: node.name?.text ?? 'this class' }];
  });
}
