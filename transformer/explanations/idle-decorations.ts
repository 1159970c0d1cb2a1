// Finds each `forAll(<T>() => decorate<Step<T>>()…)` that meets nothing but the elements of collections, which it does not wrap.
import type * as ts from 'typescript';
import { covers } from '../../runtime/composition/match.js';
import type { Statement } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { nameOf } from '../../runtime/keys/print.js';
import type { Compiler } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { siteOf } from '../analysis/identity/packages.js';
import { typekeyName } from '../analysis/markers.js';
import { isSilenced } from '../graph/source/silence.js';
import { injectorSitesOf } from './injector-sites.js';

export function idleDecorationsIn(compiler: Compiler, file: ts.SourceFile): { node: ts.Node; key: string }[] {
  const templates = [...analyseFile(compiler, file).calls].filter(
    ([call, [added]]) =>
      added?.kind === 'key' &&
      added.key.term.free &&
      typekeyName(compiler, compiler.checker.getResolvedSignature(call)?.declaration) === 'decorate',
  );
  return templates.flatMap(([call]) => {
    const site = siteOf(compiler, call);
    const uses = injectorSitesOf(compiler).flatMap(({ injector, unfollowed }) => {
      const statements = injector?.layer.chain.flatMap((each) => each.statements) ?? [];
      const pattern = statements.find((each) => each.extension.name === 'decorate' && String(each.site) === site)?.key;
      if (!pattern) return [];
      const overlaps = ({ provides }: Statement & { provides?: Key }): boolean =>
        !!provides && (covers(pattern, provides) || covers(provides, pattern));
      const kinds = statements.filter(overlaps).map(({ extension }) => extension.name);
      return [
        { pattern, isIdle: !unfollowed.length && pattern.form === 'type' && kinds.length > 0 && !kinds.includes('binding') },
      ];
    });
    return uses.length && uses.every(({ isIdle }) => isIdle) && !isSilenced(compiler, call)
      ? [{ node: call, key: nameOf(uses[0]!.pattern) }]
      : [];
  });
}
