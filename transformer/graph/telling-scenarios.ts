// The strict check: chooses scenarios such that, if any way of the conditions has a problem, one of them has.
//
// A problem lies on one path through the graph. So it is enough to try, for each path, every way in which the rules for
// the next key can be there: none of them, each alone, and each two that could clash.
import type { Node } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { resolve } from '../../runtime/linking/resolve.js';
import { append, remember } from '../../runtime/maps.js';
import { bindings } from '../../runtime/linking/bindings.js';
import type { Way } from './evaluation/conditions.js';
import { HeldInjector } from './evaluation/injectors.js';
import { isAbout, topicsOf } from './evaluation/topics.js';
import type { Presence, Reading, Scenarios } from './scenarios.js';
import { avoiding, joined, textOf } from './ways.js';

/** How many differently conditioned paths may lead to one node. */
const MOST_PATHS = 1024;

function mayClash({ statement: one }: Presence, { statement: other }: Presence): boolean {
  const entries = [one, other].map((each) => (each as { entry?: unknown }).entry);
  const areAlike = one.extension.name === 'map' && other.extension.name === 'map' ? entries[0] === entries[1] : false;
  return areAlike || one.extension.name === bindings.name || other.extension.name === bindings.name;
}

/** The ways to try for one key, whose rules are these, at the end of a path that is there in the way `path`. */
function waysFor(rules: readonly Presence[], path: Way): Way[] {
  const only = (...kept: Presence[]): Way | undefined => {
    const way = kept.reduce<Way | undefined>((all, each) => all && joined(all, each.way), path);
    const rivals = rules.filter((each) => !kept.includes(each) && (!kept.length || kept.some((own) => mayClash(own, each))));
    return (
      way &&
      (avoiding(
        way,
        rivals.map((each) => each.way),
      ) ??
        (kept.length ? way : undefined))
    );
  };
  const pairs = rules.flatMap((one, index) =>
    rules.slice(0, index).flatMap((other) => (mayClash(one, other) ? [only(one, other)] : [])),
  );
  const kinds = [...new Set(rules.map(({ statement }) => statement.extension.name))];
  // A wrapper that is there while every binding is not.
  const withoutOthers =
    kinds.length > 1
      ? kinds.map((kind) =>
          avoiding(
            path,
            rules.flatMap((each) => (each.statement.extension.name === kind ? [each.way] : [])),
          ),
        )
      : [];
  return [only(), ...rules.map((each) => only(each)), ...pairs, ...withoutOthers].filter((way) => way !== undefined);
}

function waysWanted(
  { injector, scenario, common }: Reading,
  requested: readonly Key[],
  rulesFor: (key: Key) => Presence[],
): Way[] | undefined {
  if (!(injector instanceof HeldInjector)) return [];
  const bySite = new Map<string | undefined, Way[]>();
  const wanted: Way[] = [];
  const asked = new Set<string>();
  const ask = (key: Key, path: Way): void => {
    const name = rulesFor(key).length ? key.id + textOf(path) : '';
    if (name && !asked.has(name) && asked.add(name)) wanted.push(...waysFor(rulesFor(key), path));
  };
  for (const { conditions, statements } of scenario.leaves) {
    const way = joined(common, scenario.conditions.wayOf(conditions))!;
    for (const { site, key } of statements) {
      if (conditions.size) append(bySite, site, way);
      if (key) ask(key, way);
    }
  }
  const roots = requested.flatMap(
    (key) => (ask(key, common), injector.linked.request(key, injector.layer), resolve(injector.layer, { key }) ?? []),
  );
  const paths = new Map<Node, Set<string>>();
  const pending = [...(requested.length ? roots : injector.linked.created)].map((node): [Node, Way] => [node, common]);
  for (const [node, above] of pending) {
    for (const path of bySite.get(node.site)?.map((own) => joined(above, own)!) ?? [above]) {
      const seen = remember(paths, node, () => new Set<string>());
      if (seen.has(textOf(path)) || seen.add(textOf(path)).size > MOST_PATHS) continue;
      node.plan.dependencies.forEach(({ key }, index) => {
        ask(key, path);
        if (node.targets[index]) pending.push([node.targets[index], path]);
      });
    }
  }
  return [...paths.values()].some(({ size }) => size > MOST_PATHS) ? undefined : wanted;
}

/** `keysIn` gives the keys that are requested; none, for the creation of the injector. Nothing, if there are too many paths. */
export function tellingScenarios(scenarios: Scenarios, keysIn: (reading: Reading) => readonly Key[]): Reading[] | undefined {
  const readings = [...scenarios.all];
  const conditional = scenarios.presences.filter(({ way }) => way.size);
  const known = new Map<Key, Presence[]>();
  const rulesFor = (key: Key): Presence[] =>
    remember(known, key, () =>
      conditional.filter(({ statement }) =>
        statement.key ? isAbout(statement, topicsOf(key)) : statement.extension.name === 'on-missing',
      ),
    );
  for (let count = 0; conditional.length && count < readings.length;) {
    const wanted = readings.slice(count).map((reading) => waysWanted(reading, keysIn(reading), rulesFor));
    if (!wanted.every((each) => each !== undefined)) return undefined;
    count = readings.length;
    readings.push(...scenarios.covering(wanted.flat(), readings));
  }
  return readings;
}
