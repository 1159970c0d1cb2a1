// What a hover says: of a dependency, what serves it; of a rule, who needs it.
import type * as ts from 'typescript';
import type { Node } from '../../../runtime/graph/model.js';
import { nameOf } from '../../../runtime/keys/print.js';
import type { Compiler } from '../../analysis/compiler.js';
import { analyseFile } from '../../analysis/file.js';
import { typekeyName } from '../../analysis/markers.js';
import { contains, referent } from '../../analysis/symbols.js';
import { applicationFirst, injectorSitesOf } from '../../explanations/injector-sites.js';
import { needsIn } from '../../explanations/needs.js';
import { describeServing, wrappedFrom } from '../../explanations/providers.js';
import { nameAt, providersAt } from '../../explanations/providers-at.js';
import { recipeAt } from '../../graph/link/real-rules.js';

/** The call that starts a rule, if the name of its function is at `position`. */
function ruleAt(compiler: Compiler, file: ts.SourceFile, position: number): ts.Node | undefined {
  const { calls } = analyseFile(compiler, file);
  const name = nameAt(compiler.ts, file, position);
  const own = name && typekeyName(compiler, referent(compiler, name)?.valueDeclaration);
  return /^(bind|provide|intoSet|intoMap|assisted|decorate|decorateEach)$/.test(own ?? '') &&
    calls.has(name!.parent as ts.CallExpression)
    ? name!.parent
    : undefined;
}

function needsOfRule(compiler: Compiler, call: ts.Node): string[] {
  const isOfRule = ({ site }: Node): boolean => {
    const rule = recipeAt(site)?.node;
    return !!rule && contains(rule, call) && rule.getStart() === call.getStart();
  };
  return applicationFirst(injectorSitesOf(compiler)).flatMap((each) => {
    if (![...(each.injector?.nodes ?? [])].some(isOfRule)) return [];
    const lines = needsIn(each).flatMap(({ node, who: [name, note] }) =>
      node && wrappedFrom(node).some(isOfRule) ? `${nameOf(node.key)} is needed by ${name}${note ? ` (${note})` : ''}` : [],
    );
    return (lines.length ? lines : ['nothing needs it']).map((line) => `In the injector at ${each.site}, ${line}`);
  });
}

export function hoverAt(compiler: Compiler, file: ts.SourceFile, position: number): string[] {
  const rule = ruleAt(compiler, file, position);
  if (rule) return needsOfRule(compiler, rule);
  return (providersAt(compiler, file, position)?.served ?? []).flatMap(({ node, injector }) =>
    describeServing(compiler, node).map((line) => `In the injector at ${injector}, ${line}`),
  );
}
