// Tries one creation, or one request, on one injector.

import { type Problem, problemOf } from '../../../runtime/errors.js';
import type { Key } from '../../../runtime/keys/key.js';
import { nameOf } from '../../../runtime/keys/print.js';
import type { Compiler } from '../../analysis/compiler.js';
import { siteOf } from '../../analysis/identity/packages.js';
import { isEmitted } from '../../constraints/verdicts.js';
import { type Entry, isIndirect } from '../census/entries.js';
import { type Condition, type Guard, and, conditionsOf, not, or, valueUnder, when } from '../choice.js';
import type { Ask } from '../link/link.js';
import type { Linker, Scenario } from '../link/linker.js';
import { type Place, chainOf, forEachDecision, linkerOf } from '../link/places.js';
import type { Request } from '../values/cases.js';
import { type Subject, Unknown } from '../values/model.js';
import { timingProblems } from './timing.js';

/** A problem, and whether it is there however the conditions fall. If not, its message says how they fall. */
export interface Found {
  readonly problem: Problem;
  readonly isCertain: boolean;
}

export interface Trial {
  readonly found: readonly Found[];
  readonly unknowns: readonly Unknown[];
  /** Whether the injector has a fault, or unknown rules, that its own creation tells of. */
  readonly isClouded: boolean;
}

/** The same for one fault in any scenario. */
export const identityOf = ({ code, key, fault }: Problem): string =>
  code === 'invalid-rule' ? `${code} ${fault![1]}` : `${code} ${key?.id}`;

const MOST_SHOWN = 5;
const MOST_RETRIES = 256;

/** What each `has` among these conditions is, if it asks this injector or one around it. */
function answersToHas(compiler: Compiler, place: Place, conditions: Iterable<Condition>, decided: Guard): Guard {
  const answers = [...conditions].map((condition) => {
    const subject = condition.subject as Subject;
    if (subject.kind !== 'has' || subject.key instanceof Unknown) return true;
    const asked = chainOf(place).find(({ wiring, alias }) => wiring.source === subject.target || alias === subject.target);
    if (!asked || subject.key.open) return true;
    const linker = linkerOf(compiler, asked, false, decided);
    const provided = linker.whereProvided(subject.key, asked.layer);
    // An unknown rule may provide it too.
    const hidden = or(
      ...chainOf(asked).flatMap(({ wiring }) => wiring.doubts.map(({ guard, cures }) => cures === 'everything' && guard)),
    );
    return when(condition.holds, or(provided, hidden), not(provided));
  });
  return and(...answers);
}

class Trying {
  constructor(
    private readonly compiler: Compiler,
    private readonly entry: Entry,
    private readonly request: Request,
    private readonly place: Place,
    private readonly linker: Linker,
    private readonly ask: Ask | undefined,
    private readonly context: Guard,
  ) {}

  private problemsIn({ answer, link }: Scenario): readonly Problem[] | undefined {
    const { compiler, entry, request, place, ask } = this;
    const [root] = answer?.roots ?? [];
    const isExact = [...link.doubts, ...(answer?.doubts ?? [])].every(({ cures }) => cures === 'nothing' || cures === 'hooks');
    if (!ask || !root || answer!.problems.length || !isExact || isIndirect(entry)) return answer?.problems;
    return timingProblems(compiler, entry, root, request.scopes, chainOf(place)[0]!.wiring.source.made);
  }

  /** With `isFinal`, it also works out which problems are certain, and words the others. */
  run(isFinal: boolean): Trial {
    const { compiler, entry, place, linker, ask, context } = this;
    const { scenarios, gaveUp } = linker.explore(ask, context);
    const problems = scenarios.map((each) => this.problemsIn(each));
    const firsts = new Map<string, [Problem, Scenario]>();
    problems.forEach((own = [], index) => {
      const earlier = new Set(firsts.keys());
      // One scenario may have several problems of one identity.
      own.forEach(
        (each, at) =>
          earlier.has(identityOf(each)) ||
          firsts.set(identityOf(each) + (firsts.has(identityOf(each)) ? at : ''), [each, scenarios[index]!]),
      );
    });
    const identities = problems.map((own) => own && new Set(own.map(identityOf)));
    const found = [...firsts.values()].map(([problem, scenario]): Found => {
      const isCertain = isFinal && identities.every((own) => !own || own.has(identityOf(problem))) && this.isAlwaysThere(problem);
      return { problem: isCertain || !isFinal ? problem : this.withConditions(problem, scenario), isCertain };
    });

    const isOpen = ({ guard }: { guard: Guard }): boolean => and(guard, context) !== false;
    const answers = scenarios.flatMap(({ answer }) => answer ?? []);
    const created = new Set(scenarios.flatMap(({ link }) => (ask ? link : link.parent)?.creation.doubts ?? []));
    const doubts = [
      ...(ask ? [] : place.wiring.doubts.filter(isOpen)),
      ...answers.flatMap((each) => each.doubts).filter((each) => !created.has(each)),
    ];
    const unjudged = answers
      .flatMap(({ questions }) => questions)
      .filter(
        ({ value, bound, meets }) =>
          meets === undefined || (!meets && !isEmitted(compiler, value, bound, entry.node.getSourceFile())),
      )
      .map(({ value, bound }) => new Unknown(entry.node, 'no-verdict', `${nameOf(value)} extends ${nameOf(bound)}`));
    const inherited = chainOf(place).flatMap(({ wiring }) => (ask || wiring !== place.wiring ? wiring.doubts : []));
    return {
      found,
      unknowns: [
        ...doubts.map(({ unknown }) => unknown),
        ...unjudged,
        ...(gaveUp ? [new Unknown(entry.node, 'too-complex')] : []),
      ].filter(({ reason }) => reason !== 'described'),
      isClouded:
        answers.length < scenarios.length || inherited.some((each) => isOpen(each) && each.unknown.reason !== 'described'),
    };
  }

  /** Where the rules on a problem's path are as they are in this scenario, so that the problem is there too. */
  private whereAlike({ path, steps = [], code }: Problem, { assignment }: Scenario): Guard {
    const { rules } = this.linker;
    const isOfRule = code !== 'missing-binding' && code !== 'cycle' && code !== 'captive-dependency';
    const keys: (Key | undefined)[] = path.length ? [...path] : [undefined];
    const variants = keys.map((key) => rules?.variantUnder(assignment, key, isOfRule && key === keys.at(-1)) ?? true);
    const isPresent = (guard: Guard): Guard => (valueUnder(assignment, guard) ? guard : not(guard));
    return and(
      ...variants,
      ...steps.flatMap(({ site, boundAt }) => [site, boundAt].map((each) => isPresent(rules?.guardAt(each) ?? true))),
    );
  }

  /** Rules out each way that has the problem, and tries one that is left. */
  private isAlwaysThere(problem: Problem): boolean {
    const { linker, ask } = this;
    let left = linker.rules ? this.context : false;
    for (let tries = 0; left && tries < MOST_RETRIES; tries++) {
      const scenario = linker.scenarioIn(left, ask);
      const problems = this.problemsIn(scenario);
      let broken = scenario.link;
      while (broken.parent?.isBroken) broken = broken.parent;
      const own = problems ? problems.find((each) => identityOf(each) === identityOf(problem)) : broken.creation.problems[0];
      if (!own) return false;
      left = and(left, not(this.whereAlike(own, scenario)));
    }
    return !left;
  }

  /** A problem of one scenario, with a line for each condition that bears on it. */
  private withConditions(problem: Problem, scenario: Scenario): Problem {
    const lines = [...conditionsOf(this.request.guard, this.whereAlike(problem, scenario))].flatMap((condition) => {
      const subject = condition.subject as Subject;
      if (subject.kind === 'caller' || subject.kind === 'turn') return [];
      const text = (subject.kind === 'test' ? subject.text : subject.node.getText()).replace(/\s+/g, ' ').slice(0, 60);
      const how =
        subject.kind === 'assigned'
          ? 'has one of the values that it is given'
          : (scenario.assignment.get(condition) ?? true)
            ? 'holds'
            : 'does not hold';
      return `That is where \`${text}\` ${how}, at ${siteOf(this.compiler, subject.node)}.`;
    });
    return problemOf([...problem.fault!, ...[...new Set(lines)].slice(0, MOST_SHOWN)], problem.steps);
  }
}

const isClean = ({ found, unknowns }: Trial): boolean => !found.length && !unknowns.length;

/** `reach` gives where the entry runs. That takes work, so it is asked only if something seems to be wrong. */
export function tryOn(
  compiler: Compiler,
  entry: Entry,
  request: Request,
  place: Place,
  key: Key | undefined,
  reach: () => Guard,
): Trial[] {
  const ask: Ask | undefined = key && {
    key,
    layer: place.layer,
    onlyLooks: entry.name === 'has',
    asker: entry.name === 'inject' || entry.name === 'new' ? place.asker : undefined,
  };
  const run = (isFinal: boolean): Trial[] =>
    forEachDecision((decided) => {
      const linker = linkerOf(compiler, place, isFinal, decided);
      const context = and(request.guard, place.guard, decided, !isFinal || reach());
      const known = and(context, answersToHas(compiler, place, conditionsOf(context, ...linker.guards), decided));
      return known ? [new Trying(compiler, entry, request, place, linker, ask, known).run(isFinal)] : [];
    }).flat();
  const quick = run(false);
  return quick.every(isClean) ? quick : run(true);
}
