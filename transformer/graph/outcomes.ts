// What the check finds on one route.
import type * as ts from 'typescript';
import type { Problem } from '../../runtime/errors.js';
import type { Key } from '../../runtime/keys/key.js';
import type { Compiler } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { typekeyName } from '../analysis/markers.js';
import { classOf } from '../analysis/symbols.js';
import { certainProblems, identityOf, withConditions } from './certain-problems.js';
import { symbolsByHead } from './constraints/keys.js';
import { ONLY_DECLARED } from './evaluation/arguments.js';
import { Unknown, attempt } from './evaluation/values.js';
import { guardOf } from './guards.js';
import { verdictsOn } from './reached-verdicts.js';
import { faultsOfRequest } from './request-faults.js';
import { type Route, nodesBuiltFor, scenariosOf } from './routes.js';
import type { Reading, Scenarios } from './scenarios.js';
import { type Asked, type Site, askedBy } from './sites.js';
import { tellingScenarios } from './telling-scenarios.js';

export interface Outcome {
  readonly route: Route;
  readonly scenarios: Scenarios;
  readonly problems: readonly Problem[];
  /** What could not be followed on this route's own account. */
  readonly unknowns: readonly Unknown[];
  /** Whether its injector, or one around it, has rules that could not be followed. Its own creation tells of those. */
  readonly isClouded: boolean;
}

/** What a request asks for in a scenario, if that can be told. */
export function askedIn(site: Site, { frame }: Reading): Asked | Unknown {
  const asked = attempt(site.call, () => askedBy(site, frame));
  return asked === 'unreachable' ? new Unknown(site.call) : asked;
}

export function keysIn(site: Site, reading: Reading): readonly Key[] {
  const asked = askedIn(site, reading);
  return asked instanceof Unknown ? [] : asked.keys;
}

/** The problems of one scenario, with those that only something out of sight could cure if `strict`. */
function problemsIn(compiler: Compiler, site: Site, reading: Reading, strict: boolean): readonly Problem[] | undefined {
  const { injector } = reading;
  const asked = askedIn(site, reading);
  if (injector instanceof Unknown || asked instanceof Unknown) return [];
  const { linked, layer } = injector;
  // An injector that can't be created is never asked. A subtree's rules have no check but those of its requests.
  if (site.name === 'useInject' && linked.parent && linked.problems.length) return linked.problems;
  if (site.isRequest ? linked.isBroken : linked.parent?.isBroken) return undefined;
  if (!site.isRequest) return linked.problems;
  const opened = asked.opens ? injector.within(asked.opens) : injector;
  const found = attempt(site.call, () =>
    asked.keys.flatMap((key) => {
      const problems = linked.request(key, layer);
      const faults = problems.length ? [] : faultsOfRequest(compiler, site.call, opened, key, asked.awaits);
      return [...problems, ...faults.flatMap(({ problem, isCertain }) => (isCertain || strict ? problem : []))];
    }),
  );
  return Array.isArray(found) ? distinct(found) : [];
}

const distinct = (problems: readonly Problem[]): Problem[] => [...new Map(problems.map((each) => [each.message, each])).values()];

function unknownsIn(compiler: Compiler, site: Site, reading: Reading): Unknown[] {
  const { injector, scenario } = reading;
  const asked = askedIn(site, reading);
  if (injector instanceof Unknown || asked instanceof Unknown) return [injector, asked].filter((each) => each instanceof Unknown);
  const { linked } = injector;
  const inherited = site.isRequest ? linked.doubts : linked.parent?.doubts;
  const nodes = scenario.doubts.size && site.isRequest ? attempt(site.call, () => nodesBuiltFor(injector, asked.keys)) : [];
  if (!Array.isArray(nodes)) return [new Unknown(site.call, 'a key in it is not known')];
  // Other requests share the scenario, and may have met classes that this one does not.
  const classes = new Set<ts.Node | undefined>(nodes.map(({ key }) => classOf(compiler, symbolsByHead(compiler).get(key.head))));
  // A parameter counts for all that depends on it, so that each is checked again with what a caller passes.
  const isOwn = (each: Unknown): boolean =>
    compiler.ts.isParameter(each.node) ||
    (!inherited?.has(each) &&
      (site.isRequest ? classes.has(each.node) || !compiler.ts.isClassLike(each.node) : linked.doubts.has(each)));
  const unjudged = verdictsOn(compiler, injector, asked.keys).unjudged.map(
    (name) => new Unknown(site.call, `the compiler can't tell whether ${name}`),
  );
  return [...[...scenario.doubts.keys()].filter((each) => isOwn(each) && each.reason !== ONLY_DECLARED), ...unjudged];
}

/** What may keep the calls of a route from failing. */
function guardOn(compiler: Compiler, { calls, site }: Route, reading: Reading): Unknown | undefined {
  const ids = keysIn(site, reading).map(({ id }) => id);
  const asksFirst = [...analyseFile(compiler, site.call.getSourceFile()).calls].some(
    ([call, [added]]) =>
      added?.kind === 'key' &&
      (ids.includes(added.key.term.id) || (added.key.term.open && calls.length > 0)) &&
      typekeyName(compiler, compiler.checker.getResolvedSignature(call)?.declaration) === 'has',
  );
  if (asksFirst) return new Unknown(site.call, 'its file asks has() about the same key');
  return [...calls, site.call].map((call) => guardOf(compiler, reading.scenario, call, site.isRequest)).find(Boolean);
}

const eachOnce = (unknowns: readonly (Unknown | undefined)[]): Unknown[] => [
  ...new Map(unknowns.flatMap((each) => (each ? [[each.node, each] as const] : []))).values(),
];

const isClouded = ({ scenario }: Reading): boolean => [...scenario.doubts.keys()].some(({ reason }) => reason !== ONLY_DECLARED);

/** By default, a problem counts if it is certain. */
function lenientOutcome(compiler: Compiler, route: Route, scenarios: Scenarios): Outcome {
  let guard: Unknown | undefined;
  const problems = certainProblems(scenarios, (reading) => {
    const found = problemsIn(compiler, route.site, reading, false);
    return found?.length && (guard = guardOn(compiler, route, reading)) ? [] : found;
  });
  const { first, gaveUp } = scenarios;
  const unknowns = eachOnce([...(first ? unknownsIn(compiler, route.site, first) : []), guard, gaveUp]);
  return { route, scenarios, problems, unknowns, isClouded: !!first && isClouded(first) };
}

/** In strict mode, a problem counts if any way has it. */
function strictOutcome(compiler: Compiler, route: Route, scenarios: Scenarios): Outcome {
  const { site } = route;
  const telling = attempt(site.call, () => tellingScenarios(scenarios, (reading) => keysIn(site, reading)));
  const readings = Array.isArray(telling) ? telling : scenarios.all;
  const found = readings.flatMap((reading) =>
    (problemsIn(compiler, site, reading, true) ?? []).map((problem) => ({ problem, reading })),
  );
  // The conditions round the call may rule those ways out.
  if (found.length && !route.isGuarded) return outcomeOf(compiler, { ...route, isGuarded: true }, true);
  const isCaught =
    site.isRequest &&
    found.length > 0 &&
    /allows for/.test(guardOf(compiler, readings[0]!.scenario, site.call, true)?.reason ?? '');
  const firsts = found.filter(
    ({ problem }, index) => found.findIndex((other) => identityOf(other.problem) === identityOf(problem)) === index,
  );
  const problems = isCaught ? [] : firsts.map(({ problem, reading }) => withConditions(scenarios, reading, problem));
  const tooMany = Array.isArray(telling)
    ? undefined
    : new Unknown(site.call, 'too many conditions lie on the paths through its graph');
  const unknowns = eachOnce([...readings.flatMap((reading) => unknownsIn(compiler, site, reading)), scenarios.gaveUp, tooMany]);
  return { route, scenarios, problems, unknowns, isClouded: readings.some(isClouded) };
}

export function outcomeOf(compiler: Compiler, route: Route, strict: boolean): Outcome {
  const scenarios = scenariosOf(compiler, route);
  return scenarios.reading(() => (strict ? strictOutcome : lenientOutcome)(compiler, route, scenarios));
}
