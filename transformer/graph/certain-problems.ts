// The default check: a problem counts only if every way that the conditions could fall has it.
import { type Problem, problemOf } from '../../runtime/errors.js';
import { bindings } from '../../runtime/linking/bindings.js';
import { siteOf } from '../analysis/identity/packages.js';
import type { Way } from './evaluation/conditions.js';
import { isAbout, topicsOf } from './evaluation/topics.js';
import type { Presence, Reading, Scenarios } from './scenarios.js';
import { departuresFrom, joined, textOf } from './ways.js';

/** The problems of one scenario. Nothing, if it does not count. */
export type ProblemsIn = (reading: Reading) => readonly Problem[] | undefined;

/** The same for one fault in any scenario. */
export const identityOf = ({ code, key, fault }: Problem): string =>
  code === 'invalid-rule' ? `${code} ${fault![1]}` : `${code} ${key?.id}`;

/** Whether a problem might go away if a statement came or went. */
function bearsOn({ statement }: Presence, { key, path, steps }: Problem): boolean {
  if (!statement.key) return statement.extension.name !== 'private-module';
  if (!key || isAbout(statement, topicsOf(key))) return true;
  // Of a collection's elements, and of a key's wrappers, only those on the way to the problem matter.
  const { extension, site } = statement;
  const isOnTheWay =
    extension.name === bindings.name || !site || steps!.some((step) => step.site === site || step.boundAt === site);
  return isOnTheWay && isAbout(statement, path.flatMap(topicsOf));
}

/** Tries each way of the conditions that bear on a problem, and leaves all others as they are. */
function isAlwaysThere(scenarios: Scenarios, identity: string, problemsIn: ProblemsIn): boolean {
  const conditional = scenarios.presences.filter(({ way }) => way.size);
  const pending = new Map<string, Way>([['', new Map()]]);
  for (const way of pending.values()) {
    const reading = scenarios.within(way);
    if (scenarios.gaveUp || scenarios.isPassedBy) return false;
    if (!reading) continue;
    const problems = problemsIn(reading);
    const problem = problems?.find((each) => identityOf(each) === identity);
    if (problems && !problem) return false;
    const { conditions } = reading.scenario;
    const bearing = conditional.filter((each) => !problem || bearsOn(each, problem)).flatMap((each) => [...each.way.keys()]);
    const open = [...reading.common, ...conditions.wayOf(new Set(bearing))].filter(([id]) => !way.has(id));
    for (const departure of departuresFrom(new Map(open))) pending.set(textOf(joined(way, departure)!), joined(way, departure)!);
  }
  return true;
}

/** Nearly always the first scenario has no problem, and is the only one that is read. */
export function certainProblems(scenarios: Scenarios, problemsIn: ProblemsIn): readonly Problem[] {
  let common = scenarios.first && problemsIn(scenarios.first);
  if (common?.length === 0) return [];
  for (const reading of scenarios.all) {
    const here = problemsIn(reading);
    if (here) common = (common ?? here).filter((each) => here.some((other) => identityOf(other) === identityOf(each)));
  }
  return (common ?? []).filter((each) => isAlwaysThere(scenarios, identityOf(each), problemsIn));
}

const MOST_SHOWN = 5;

/** A problem of one scenario, with a line for each condition that bears on it. */
export function withConditions(scenarios: Scenarios, { scenario, common }: Reading, problem: Problem): Problem {
  const bearing = scenarios.presences
    .filter((each) => each.way.size && bearsOn(each, problem))
    .flatMap(({ way }) => [...way.keys()]);
  const lines = [...new Map([...common, ...scenario.conditions.wayOf(new Set(bearing))])]
    .slice(0, MOST_SHOWN)
    .map(([id, holds]) => {
      const node = scenario.subjects.get(id)!;
      const text =
        id.includes(' === ') && scenario.compiler.ts.isElementAccessExpression(node)
          ? `${node.getText()} picks ${id.split(' === ').at(-1)}`
          : node.getText();
      return `That is where \`${text.replace(/\s+/g, ' ').slice(0, 60)}\` ${holds ? 'holds' : 'does not hold'}, at ${siteOf(scenario.compiler, node)}.`;
    });
  return problemOf([...problem.fault!, ...lines], problem.steps);
}
