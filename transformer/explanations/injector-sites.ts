// The injectors of a program, for tools that show them.
import type * as ts from 'typescript';
import type { Problem } from '../../runtime/errors.js';
import type { Node } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { append } from '../../runtime/maps.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { siteOf } from '../analysis/identity/packages.js';
import { type Entry, creationsOf, requestsOf } from '../graph/census/entries.js';
import type { Link } from '../graph/link/link.js';
import { type Place, forEachDecision, keysAt, linkerOf, placesOf } from '../graph/link/places.js';
import { attempt, casesOf } from '../graph/values/cases.js';
import { Unknown } from '../graph/values/model.js';
import { isWiring } from '../graph/values/wiring.js';
import { canBeBlamed, outermostCallers } from '../graph/verdicts/blame.js';
import { checking, verdictsOn } from '../graph/verdicts/verdicts.js';

/** One key of a request, and what serves it. */
export interface Request {
  readonly call: ts.Node;
  readonly key: Key;
  readonly node: Node | undefined;
}

/** One call that makes an injector; or, if its rules come in through a parameter, one call that passes them. */
export interface InjectorSite {
  readonly compiler: Compiler;
  readonly call: ts.Node;
  readonly site: string;
  /** As it is if every unknown condition holds. Nothing, if it could not be read at all. */
  readonly injector: Link | undefined;
  readonly requests: readonly Request[];
  /** Those of its creation, and of its requests. */
  readonly problems: readonly Problem[];
  /** What could not be followed. */
  readonly unfollowed: readonly Unknown[];
}

/** An injector that an entry goes to, or makes, and the call that leads it there. */
interface Visit {
  readonly entry: Entry;
  readonly call: ts.Node;
  readonly place: Place | undefined;
  readonly keys: readonly Key[];
}

function visitsOf(compiler: Compiler, entry: Entry): Visit[] {
  const cases = casesOf(compiler, entry);
  if (cases instanceof Unknown) return [{ entry, call: entry.node, place: undefined, keys: [] }];
  return cases.all.flatMap(({ callers, requests }) => {
    const blamed = outermostCallers(callers, entry.isRequest ? cases.naming : undefined).flatMap(({ call }) =>
      canBeBlamed(compiler, entry, call) ? call : [],
    );
    const found = requests.flatMap(({ injector, keys, guard }) => {
      const { places = [], isTraced = false } = injector ? placesOf(compiler, injector) : {};
      const alone = injector && isWiring(injector) ? ({ wiring: injector, parent: 'unknown', guard } as const) : undefined;
      const own = isTraced ? places : entry.isRequest ? [] : [alone];
      return own.map((place) => ({ place, keys: (place && !(keys instanceof Unknown) && keysAt(place, keys)) || [] }));
    });
    return (blamed.length ? blamed : [entry.node]).flatMap((call) =>
      (entry.isRequest ? found : found.slice(0, 1)).map((each) => ({ entry, call, ...each })),
    );
  });
}

function siteOfVisit(compiler: Compiler, { entry, call, place }: Visit, asking: readonly Visit[]): InjectorSite {
  const link = (): [Link, Request[]] =>
    forEachDecision((decided): [Link, Request[]] => {
      const { link: own } = linkerOf(compiler, place!, true, decided).scenarioIn(place!.guard, undefined);
      const ask = (each: Visit): Request[] =>
        each.keys.map((key) => ({ call: each.call, key, node: own.answer({ key, layer: each.place!.layer }).roots[0] }));
      return [own, asking.flatMap(ask)];
    })[0]!;
  const linked = place && attempt(call, link);
  const [injector, requests = []] = linked instanceof Unknown || !linked ? [] : linked;
  const calls = new Set([call, ...asking.flatMap((each) => [each.call, each.entry.node])]);
  const verdicts = verdictsOn(compiler, [...new Set([entry, ...asking.map((each) => each.entry)])]);
  return {
    compiler,
    call,
    site: siteOf(compiler, call),
    injector,
    requests,
    problems: verdicts.flatMap(({ failures, isSilenced }) =>
      failures.flatMap(({ at, problem, byDefault }) => (!isSilenced && calls.has(at) && byDefault === 'error' ? problem : [])),
    ),
    unfollowed: [
      ...new Set(
        verdicts.flatMap(({ unknowns }) =>
          unknowns.flatMap(({ at, unknown }) => (calls.has(at) || at === entry.node ? unknown : [])),
        ),
      ),
    ],
  };
}

export const injectorSitesOf = memoised((compiler, _: void): InjectorSite[] =>
  checking(compiler, () => {
    // A request may reach its injector through an open scope, or through a function that makes it.
    const nameOf = ({ place }: Visit): string =>
      place ? `${siteOf(compiler, place.wiring.source.made)} ${place.wiring.source.made.end} ${place.wiring.signature}` : '';
    const asking = new Map<string, Visit[]>();
    for (const entry of requestsOf(compiler))
      if (entry.name !== 'has')
        for (const visit of visitsOf(compiler, entry)) if (visit.place) append(asking, nameOf(visit), visit);
    return creationsOf(compiler).flatMap((entry) =>
      visitsOf(compiler, entry).map((visit) => siteOfVisit(compiler, visit, asking.get(nameOf(visit)) ?? [])),
    );
  }),
);

const isInTest = ({ site }: InjectorSite): boolean => /(^|\/)(__tests__|tests?|e2e)\/|[.-](test|spec)\.\w+:/.test(site);

/** The injectors of the application, then those of its tests. */
export const applicationFirst = (sites: readonly InjectorSite[]): InjectorSite[] =>
  sites.toSorted((a, b) => Number(isInTest(a)) - Number(isInTest(b)));
