// The build-time graph check: what is wrong with a file's injectors and requests, and what could not be followed.
import type * as ts from 'typescript';
import type { Problem } from '../../runtime/errors.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { siteOf } from '../analysis/identity/packages.js';
import type { Call } from '../analysis/results.js';
import { askersOn, awaitedBy, hasHiddenBuilders, providerRoutes, routesBuiltFor } from './builders.js';
import { MOST_CALLERS, awaitedFunctionOf, isOnlyCalled, outcomesWithin, receiverOfInjector, usesOf } from './callers.js';
import { identityOf } from './certain-problems.js';
import { Unknown } from './evaluation/values.js';
import { type Outcome, outcomeOf } from './outcomes.js';
import { startOf } from './routes.js';
import type { Site } from './sites.js';

/** One injector or request, as one call leads to it. */
export interface Checked {
  /** The call that its problems are reported on: the site's own, or one that passes it what it depends on. */
  readonly call: Call;
  readonly site: Site;
  /** One for each injector that it may be made with. */
  readonly outcomes: readonly Outcome[];
  readonly problems: readonly Problem[];
  readonly unknowns: readonly Unknown[];
  /** `'left'` to the calls of its function, each of which is checked; or to nobody, if nothing builds its class. */
  readonly state: 'proved' | 'open' | 'left';
  /** Whether a comment silences the call. */
  readonly isSilenced: boolean;
}

/** Whether the line before any of these nodes has a `typekey-ignore` comment. */
export const isSilenced = (...nodes: ts.Node[]): boolean =>
  nodes.some((node) => {
    const file = node.getSourceFile();
    const starts = file.getLineStarts();
    const { line } = file.getLineAndCharacterOfPosition(node.getStart());
    return line > 0 && /(\/\/|\/\*)\s*typekey-ignore\b/.test(file.text.slice(starts[line - 1], starts[line]));
  });

type Findings = Pick<Checked, 'outcomes' | 'problems' | 'unknowns'>;

const distinct = (problems: readonly Problem[]): Problem[] => [
  ...new Map(problems.map((each) => [identityOf(each), each])).values(),
];

/** The findings for a request that may be made with any of several injectors. By default, it must fail with them all. */
function merged(outcomes: readonly Outcome[], strict: boolean): Findings {
  const failsAlways = outcomes.every(({ problems }) => problems.length);
  const problems = strict || failsAlways ? distinct(outcomes.flatMap((each) => each.problems)) : [];
  const failing = outcomes.find((each) => each.problems.length);
  const uncertain =
    failing && !problems.length
      ? [new Unknown(startOf(failing.route), 'it would fail with only some of the injectors that it may be made with')]
      : [];
  return { outcomes, problems, unknowns: [...outcomes.flatMap((each) => each.unknowns), ...uncertain] };
}

function ofComponent(compiler: Compiler, own: Outcome, strict: boolean): Findings {
  const found = providerRoutes(compiler, own.route).map((routes): Outcome => {
    const [sure, ...others] = routes.map((route) => outcomeOf(compiler, route, strict));
    const unknowns = sure!.unknowns.map((each) =>
      compiler.ts.isParameter(each.node) ? new Unknown(each.node, 'it comes to a provider as an argument or a prop') : each,
    );
    if (!sure!.problems.length || others.every(({ problems }) => problems.length)) return { ...sure!, unknowns };
    return {
      ...sure!,
      problems: [],
      unknowns: [new Unknown(startOf(own.route), 'it needs a RulesProvider that is not seen to be above it')],
    };
  });
  return found.length ? merged(found, strict) : { ...own, outcomes: [own] };
}

function findingsOf(compiler: Compiler, own: Outcome, strict: boolean): Findings {
  const { route, problems, unknowns } = own;
  if (awaitedBy(compiler, own).length) {
    const isLeft = (each: Unknown): boolean => {
      const awaited = awaitedFunctionOf(compiler, each);
      return (
        !!receiverOfInjector(compiler, each) ||
        (awaited
          ? route.calls.length < MOST_CALLERS &&
            isOnlyCalled(compiler, awaited) &&
            (route.site.isRequest || usesOf(compiler, awaited)!.length > 0)
          : each.node === route.site.call && !route.site.subject)
      );
    };
    // The creation of a request's injector tells of that injector's own parameters.
    const open = unknowns.filter((each) => !isLeft(each) && !(route.site.isRequest && own.isClouded));
    return { outcomes: open.length ? [own] : [], problems, unknowns: open };
  }
  if (route.site.name === 'useInject') return ofComponent(compiler, own, strict);
  const askers = askersOn(compiler, own);
  if (!askers || (!askers.length && route.site.name !== 'inject')) return { ...own, outcomes: [own] };
  const found = merged(
    routesBuiltFor(compiler, route, askers).map((each) => outcomeOf(compiler, each, strict)),
    strict,
  );
  if (strict || !found.problems.length || !hasHiddenBuilders(compiler)) return found;
  return {
    ...found,
    problems: [],
    unknowns: [new Unknown(startOf(route), 'an injector that could not be followed may be the one that it asks')],
  };
}

function checkedOf(compiler: Compiler, own: Outcome, strict: boolean): Checked {
  const { ts } = compiler;
  const { site, calls } = own.route;
  const call = startOf(own.route);
  const { outcomes, problems, unknowns } = findingsOf(compiler, own, strict);
  const silenced = [...calls, site.call].some((each) =>
    isSilenced(each, ts.isPropertyAccessExpression(each.expression) ? each.expression.name : each),
  );
  const where = (): string => `\n  The ${site.isRequest ? 'request' : 'injector'} is made at ${siteOf(compiler, site.call)}.`;
  const isOpen = problems.length > 0 || unknowns.length > 0 || outcomes.some(({ isClouded }) => isClouded);
  return {
    call,
    site,
    outcomes,
    problems: calls.length ? problems.map((each) => ({ ...each, message: each.message + where() })) : problems,
    unknowns: [...new Map(unknowns.map((each) => [each.node, each])).values()],
    state: isOpen ? 'open' : outcomes.length ? 'proved' : 'left',
    isSilenced: silenced,
  };
}

const checkers = [false, true].map((strict) =>
  memoised((compiler, file: ts.SourceFile): Checked[] =>
    outcomesWithin(compiler, file, strict).map((each) => checkedOf(compiler, each, strict)),
  ),
);

export const checkFile = (compiler: Compiler, file: ts.SourceFile, strict: boolean): Checked[] =>
  checkers[Number(strict)]!(compiler, file);
