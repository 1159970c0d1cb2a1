// What serves the parameter, `inject` call or request at a place in a file.
import type * as ts from 'typescript';
import type { Dependency, Node } from '../../runtime/graph/model.js';
import type { Compiler, TypeScript } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { siteOf } from '../analysis/identity/packages.js';
import { innermostNode } from './providers.js';
import { applicationFirst, injectorSitesOf } from './injector-sites.js';

export interface Providers {
  /** The name of the parameter, or of the function that is called. */
  readonly name: ts.Node;
  /** More than one, where the class is generic or there are several injectors. The application's come ahead of the tests'. */
  readonly served: readonly { readonly node: Node; readonly injector: string }[];
}

export function nameAt(ts: TypeScript, node: ts.Node, position: number): ts.Identifier | undefined {
  if (position < node.getStart() || position > node.end) return undefined;
  return ts.isIdentifier(node) ? node : node.forEachChild((child) => nameAt(ts, child, position));
}

export function providersAt(compiler: Compiler, file: ts.SourceFile, position: number): Providers | undefined {
  const { ts } = compiler;
  const { calls } = analyseFile(compiler, file);
  const name = nameAt(ts, file, position);
  if (!name) return undefined;
  const callee = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  const call = ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
  const [filled] = (call && calls.get(call)) ?? [];
  if (filled?.kind !== 'key' && !(ts.isParameter(name.parent) && name.parent.name === name)) return undefined;

  const site = siteOf(compiler, call ?? name);
  const isHere = ({ site: own, mode, name: parameter, key }: Dependency): boolean =>
    own?.toString() === site &&
    (filled?.kind === 'key'
      ? mode === 'inject' && (filled.key.term.open || filled.key.term.id === key.id)
      : parameter === name.text);
  const served = applicationFirst(injectorSitesOf(compiler)).flatMap(({ injector, requests, site: made }) => {
    const nodes = [
      ...requests.flatMap((request) => (request.call === call ? (request.node ?? []) : [])),
      ...[...(injector?.nodes ?? [])].flatMap(({ plan, targets }) =>
        targets.filter((_, index) => isHere(plan.dependencies[index]!)),
      ),
    ];
    const closed = nodes.map(innermostNode).filter(({ key, plan }) => !key.open && !plan.fault);
    return [...new Set(closed)].map((node) => ({ node, injector: made }));
  });
  return served.length ? { name, served } : undefined;
}
