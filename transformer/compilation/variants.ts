// Writes a choice among what serves a key, by which rules are present. Only the rules about that key are looked at.
import { covers, fits } from '../../runtime/composition/match.js';
import type { Extension } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { remember } from '../../runtime/maps.js';
import { type Guard, and, not, or } from '../graph/choice.js';
import { statementsOf } from '../graph/link/real-rules.js';
import { keysOf, topicsOf } from '../graph/link/rule-index.js';
import { NotCompilable } from './code.js';
import { type Kind, isDropped, recipeOf } from './foreseen.js';
import type { Creation } from './scenarios.js';

const MOST_VARIANTS = 1024;

/** Whether any of some kinds is present, in the injector at one depth. */
interface Test {
  readonly depth: number;
  readonly guard: Guard;
  readonly code: string;
}

/** The code for the rules of a kind. It is `undefined` if there are none. */
export const rulesOfKind = ({ depth }: Creation, { number }: Kind): string => `r${depth}[${number}]`;

const withGuard = (guards: readonly Guard[], depth: number, guard: Guard): Guard[] =>
  guards.map((each, index) => (index === depth ? and(each, guard) : each));

export class Variants {
  /** For each creation, code that is true for each combination of its rules that the build has foreseen. */
  readonly expected = new Map<Creation, Set<string>>();
  private readonly extensions = new Map<Creation, Extension[]>();
  private readonly checked = new Set<string>();

  /** The conditional kinds, of a creation and its parents, that bear on any of these keys. */
  kindsAbout(creation: Creation, keys: readonly Key[]): [Creation, Kind][] {
    const { chain } = creation;
    if (chain.every(({ conditional }) => !conditional.length)) return [];
    const statementsIn = (kind: Kind): ReturnType<typeof statementsOf> =>
      kind.modules.length ? [] : statementsOf(recipeOf(kind));
    const extensions = remember(this.extensions, creation, () => [
      ...new Set(
        chain.flatMap(({ foreseen }) => foreseen.all.flatMap(statementsIn).map(({ extension }) => extension as Extension)),
      ),
    ]);
    const topics = keys.flatMap((key) => topicsOf(key, extensions).map((topic, index) => [topic, index > 0] as const));
    const isAbout = (own: Key): boolean =>
      topics.some(([topic, isPattern]) => covers(own, topic) || covers(topic, own) || (isPattern && fits(topic, own)));
    // The keys of a wrapper or an interceptor that has none are those that it needs.
    const bears = (kind: Kind): boolean =>
      isDropped(kind) || statementsIn(kind).some((each) => !!each.key && keysOf(each).some(isAbout));
    return chain.flatMap((each) => each.conditional.filter(bears).map((kind): [Creation, Kind] => [each, kind]));
  }

  /** What `write` gives for each way in which the rules about `keys` may be there, as one expression. */
  choose(creation: Creation, keys: readonly Key[], start: readonly Guard[], write: (guards: readonly Guard[]) => string): string {
    const tests = this.testsAbout(creation, keys);
    this.expect(creation, tests);
    let count = 0;
    const from = (index: number, guards: readonly Guard[]): string => {
      const test = tests[index];
      if (!test && ++count > MOST_VARIANTS)
        throw new NotCompilable(
          `The rules about ${keys[0]} can be there in more than ${MOST_VARIANTS} ways. Choose among them in a factory.`,
        );
      if (!test) return write(guards);
      const sides = [test.guard, not(test.guard)]
        .map((each) => withGuard(guards, test.depth, each))
        .filter((each) => each[test.depth]);
      const [yes, no = yes] = sides.map((each) => from(index + 1, each));
      return yes === no ? yes! : `(${test.code} ? ${yes} : ${no})`;
    };
    return from(0, start);
  }

  private testsAbout(creation: Creation, keys: readonly Key[]): Test[] {
    const tests = new Map<string, Test>();
    for (const [owner, kind] of this.kindsAbout(creation, keys)) {
      const any = owner.siblings.get(kind) ?? [kind];
      const guard = or(...any.map((each) => each.guard));
      const code = any.map((each) => rulesOfKind(owner, each)).join(' || ');
      if (kind.adds !== 'wrapper' && owner.foreseen.isConditional({ guard }))
        tests.set(code, { depth: owner.depth, guard, code: any.length > 1 ? `(${code})` : code });
    }
    return [...tests.values()];
  }

  /** A choice leaves out what can't happen. Creation checks that it has not. */
  private expect({ chain }: Creation, all: readonly Test[]): void {
    for (const creation of chain) {
      const tests = all.filter(({ depth }) => depth === creation.depth);
      let count = 0;
      const from = (index: number, guard: Guard): string => {
        const test = tests[index];
        if (!guard || !test || ++count > MOST_VARIANTS) return String(!!guard);
        const [yes, no] = [test.guard, not(test.guard)].map((each) => from(index + 1, and(guard, each)));
        return yes === no ? yes! : `(${test.code} ? ${yes} : ${no})`;
      };
      const known = remember(this.expected, creation, () => new Set<string>());
      const name = `${[...this.expected.keys()].indexOf(creation)} ${tests.map(({ code }) => code).join()}`;
      if (tests.length > 1 && !this.checked.has(name) && this.checked.add(name))
        known.add(from(0, creation.wiring.possible)).delete('true');
    }
  }
}
