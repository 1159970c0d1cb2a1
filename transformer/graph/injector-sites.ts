// The injectors of a program, for tools that show them.
import type * as ts from 'typescript';
import type { Problem } from '../../runtime/errors.js';
import type { Node } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { resolve } from '../../runtime/linking/resolve.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { siteOf } from '../analysis/identity/packages.js';
import { type Checked, checkFile } from './check.js';
import { keyOfPattern } from './evaluation/descriptions.js';
import { LinkedInjector } from './evaluation/linked-injector.js';
import { Unknown, attempt } from './evaluation/values.js';
import { noteBodyRead } from './source/references.js';

/** A `get` or a `getAsync`, and what serves it. */
export interface Request {
  readonly call: ts.CallExpression;
  readonly key: Key;
  readonly node: Node | undefined;
}

/** One `createInjector` or `child` call. */
export interface InjectorSite {
  readonly compiler: Compiler;
  readonly call: ts.CallExpression;
  readonly site: string;
  /** As it is if every unknown condition holds. Nothing, if it could not be read at all. */
  readonly injector: LinkedInjector | undefined;
  readonly requests: readonly Request[];
  /** Those of its creation, and of its requests. */
  readonly problems: readonly Problem[];
  /** What could not be followed. */
  readonly unfollowed: readonly Unknown[];
}

export const injectorSitesOf = memoised((compiler, _: void): InjectorSite[] => {
  // Only to spare an editor the analysis of every file. An import that renames `createInjector` still names it.
  const files = compiler.program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && /createInjector|\.(child|get|getAsync)\b/.test(file.text));
  for (const name of ['createInjector', 'child', 'get']) compiler.reads.note(`name ${name}`);
  const checked = files.flatMap((file) => checkFile(compiler, file));
  for (const { call } of checked) noteBodyRead(compiler, call);
  // A request may reach its injector through an open scope, or through a function that makes it.
  const isAskedOf = ({ request, scenarios: [first] }: Checked, call: ts.Node): boolean =>
    !!request && first instanceof LinkedInjector && first.made.node === call;
  return checked
    .filter(({ request }) => !request)
    .map(({ call, scenarios }) => {
      const [first] = scenarios;
      const injector = first instanceof LinkedInjector ? first : undefined;
      const own = checked.filter((each) => each.scenarios === scenarios || isAskedOf(each, call));
      const requests = own.flatMap(({ call: asking, request }) => {
        const ask = (): Request[] => {
          const key = keyOfPattern(injector!.scenario.frameOf(compiler), request!);
          injector!.request(key);
          return [{ call: asking, key, node: resolve(injector!.layer, { key }) }];
        };
        const found = request && injector ? scenarios.reading(() => attempt(asking, ask)) : [];
        return Array.isArray(found) ? found : [];
      });
      const conditions = injector?.scenario.conditions.map(
        ({ node }) => new Unknown(node, 'it may fall either way; only a problem that both ways have is reported'),
      );
      const guards = own.map(({ guard }) => guard);
      const unknowns = [
        ...(conditions ?? []),
        ...(injector?.scenario.doubts.keys() ?? []),
        ...guards,
        first,
        scenarios.gaveUp,
      ].filter((each) => each instanceof Unknown);
      const unfollowed = [...new Map(unknowns.map((each) => [each.node, each])).values()];
      return {
        compiler,
        call,
        site: siteOf(compiler, call),
        injector,
        requests,
        problems: own.flatMap(({ problems }) => problems),
        unfollowed,
      };
    });
});
