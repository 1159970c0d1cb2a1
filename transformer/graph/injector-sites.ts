// The injectors of a program, for tools that show them.
import type { Problem } from '../../runtime/errors.js';
import type { Node } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { resolve } from '../../runtime/linking/resolve.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { siteOf } from '../analysis/identity/packages.js';
import type { Call } from '../analysis/results.js';
import { allOutcomes } from './builders.js';
import { checkFile } from './check.js';
import { HeldInjector } from './evaluation/injectors.js';
import type { LinkedInjector } from './evaluation/linked-injector.js';
import { Unknown, attempt } from './evaluation/values.js';
import { type Outcome, keysIn } from './outcomes.js';
import { startOf } from './routes.js';

/** One key of a request, and what serves it. */
export interface Request {
  readonly call: Call;
  readonly key: Key;
  readonly node: Node | undefined;
}

/** One `createInjector` or `child` call; or, if its rules come in through a parameter, one call that passes them. */
export interface InjectorSite {
  readonly compiler: Compiler;
  readonly call: Call;
  readonly site: string;
  /** As it is if every unknown condition holds. Nothing, if it could not be read at all. */
  readonly injector: LinkedInjector | undefined;
  readonly requests: readonly Request[];
  /** Those of its creation, and of its requests. */
  readonly problems: readonly Problem[];
  /** What could not be followed. */
  readonly unfollowed: readonly Unknown[];
}

function firstInjectorOf({ scenarios }: Outcome): LinkedInjector | undefined {
  const injector = scenarios.first?.injector;
  return injector instanceof HeldInjector ? injector.linked : undefined;
}

/** What a request asks of `injector`, which may have been read in another scenario than the request's own. */
function requestsOf({ route, scenarios }: Outcome, injector: LinkedInjector): Request[] {
  const call = startOf(route);
  const ask = (): Request[] =>
    keysIn(route.site, scenarios.first!).map(
      (key) => (injector.request(key), { call, key, node: resolve(injector.layer, { key }) }),
    );
  const found = scenarios.reading(() => attempt(call, ask));
  return Array.isArray(found) ? found : [];
}

export const injectorSitesOf = memoised((compiler, _: void): InjectorSite[] => {
  const files = new Set(allOutcomes(compiler).map(({ route }) => startOf(route).getSourceFile()));
  const checked = [...files].flatMap((file) => checkFile(compiler, file, false));
  return checked
    .filter(({ site, state }) => !site.isRequest && state !== 'left')
    .map((creation) => {
      const { call, outcomes } = creation;
      const injector = outcomes[0] && firstInjectorOf(outcomes[0]);
      // A request may reach its injector through an open scope, or through a function that makes it.
      const isAskedOf = (each: Outcome): boolean => !!injector && firstInjectorOf(each)?.made === injector.made;
      const asking = checked.filter((each) => each.site.isRequest && each.outcomes.some(isAskedOf));
      const own = [creation, ...asking];
      const conditions = [...(injector?.scenario.subjects.values() ?? [])].map(
        (node) => new Unknown(node, 'it may fall either way; only a problem that both ways have is reported'),
      );
      const unknowns = [...conditions, ...(injector?.scenario.doubts.keys() ?? []), ...own.flatMap((each) => each.unknowns)];
      return {
        compiler,
        call,
        site: siteOf(compiler, call),
        injector,
        requests: asking.flatMap((each) => requestsOf(each.outcomes.find(isAskedOf)!, injector!)),
        problems: own.flatMap(({ problems, isSilenced }) => (isSilenced ? [] : problems)),
        unfollowed: [...new Map(unknowns.map((each) => [each.node, each])).values()],
      };
    });
});
