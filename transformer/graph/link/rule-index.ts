// Which of an injector's rules bear on a key, and under which conditions each is in force.
import { covers, fits } from '../../../runtime/composition/match.js';
import { required } from '../../../runtime/composition/optional.js';
import type { Extension, Statement } from '../../../runtime/graph/model.js';
import type { Key } from '../../../runtime/keys/key.js';
import { type BindingStatement, bindings } from '../../../runtime/linking/bindings.js';
import { handedOver } from '../../../runtime/linking/built-ins.js';
import { append, remember } from '../../../runtime/maps.js';
import { type Assignment, type Guard, TooComplex, and, not, or, valueUnder } from '../choice.js';
import { idOf } from '../values/model.js';
import { type Part, type Wiring, leavesOf } from '../values/wiring.js';
import { recipeAt, statementsOf } from './real-rules.js';

/** In how many ways the bindings of one key may be there. */
const MOST_VARIANTS = 512;

interface Written {
  readonly statement: Partial<BindingStatement> & Statement;
  /** Names the layer that holds it. */
  readonly layer: string;
  /** Where it is among the rules; and where, beside that, no override has replaced it. */
  readonly present: Guard;
  inForce: Guard;
}

/** `key`, and the keys whose rules these extensions read in order to serve it. */
export function topicsOf(key: Key, extensions: readonly Extension[]): Key[] {
  const base = required(key);
  const inner = handedOver(base);
  return [
    base,
    ...extensions.flatMap((each) => each.topicsOf?.(base) ?? []),
    ...(inner && base !== key ? topicsOf(inner, extensions) : []),
  ];
}

/** The keys that a statement is about. */
export const keysOf = ({ key, provides, plan }: Written['statement']): Key[] =>
  [...new Set(key ? [key, provides ?? key] : (plan?.dependencies ?? []).map((each) => each.key))].map(required);

const clash = (one: Statement, other: Statement): boolean =>
  one.key === other.key && one.extension === other.extension && !!one.extension.replaces?.(one, other);

/** Where the base of an override has what each `drop` among its replacements looks for. Elsewhere the `drop` fails. */
function conditionsOfDrops(base: readonly Part[], replacements: readonly Part[], written: ReadonlyMap<Part, Written[]>): Guard[] {
  const where = (isSought: (part: Part) => boolean): Guard =>
    [...leavesOf(base)].reduce<Guard>((all, [part, guard]) => (isSought(part) ? or(all, guard) : all), false);
  return [...leavesOf(replacements)].flatMap(([drop]) => {
    if (!drop.recipe.changesAnyKey) return [];
    const key = written.get(drop)?.[0]?.statement.key;
    const isAbout = ({ statement }: Written): boolean =>
      topicsOf(key!, [statement.extension]).some((topic) =>
        keysOf(statement).some((own) => covers(own, topic) || covers(topic, own)),
      );
    if (key) return [where((part) => !!written.get(part)?.some(isAbout))];
    return [...leavesOf(drop.modules.flat())].map(([{ recipe }]) => where((part) => part.recipe === recipe));
  });
}

export class RuleIndex {
  private readonly all: Written[] = [];
  private readonly byKey = new Map<Key | undefined, Written[]>();
  /** By recipe; and, since a template makes new ones each time that it runs, by the recipe's call. */
  private readonly byRule = new Map<unknown, Guard>();
  private readonly extensions: Extension[];
  /** The conditions of the rules that may change any key. Each is a test for every one. */
  private readonly splits: Guard[] = [];
  private readonly ways = new Map<Key | undefined, Guard[]>();
  private readonly known = new Map<Key | undefined, { about: Written[]; tests: Guard[] }>();

  /** `wirings` are an injector's and its parents'. */
  constructor(wirings: readonly Wiring[]) {
    for (const wiring of wirings) this.add(wiring);
    for (const each of this.all) {
      const keys = keysOf(each.statement);
      for (const key of keys.length ? keys : [undefined]) append(this.byKey, key, each);
      const recipe = recipeAt(each.statement.site);
      for (const name of recipe ? [recipe, recipe.node] : [])
        this.byRule.set(name, or(this.byRule.get(name) ?? false, each.inForce));
    }
    this.extensions = [...new Set(this.all.map(({ statement }) => statement.extension as Extension))];
  }

  private add(wiring: Wiring): void {
    const leaves = [...leavesOf(wiring.parts)];
    const written = new Map<Part, Written[]>();
    for (const [part, guard, holder] of leaves)
      for (const statement of part.modules.length ? [] : statementsOf(part.recipe))
        append(written, part, { statement, layer: idOf(holder ?? wiring), present: guard, inForce: guard });
    this.all.push(...[...written.values()].flat());

    for (const [{ recipe, modules }, guard] of leaves)
      if (recipe.changesAnyKey)
        this.splits.push(guard, ...modules.flatMap((parts) => [...leavesOf(parts, guard)].map(([, own]) => own)));

    const within = (parts: readonly Part[]): Written[] =>
      [...leavesOf(parts)].flatMap(([part, , holder]) => (holder ? [] : (written.get(part) ?? [])));
    for (const [{ recipe, modules }] of leaves) {
      if (recipe.replaces) this.splits.push(...conditionsOfDrops(modules[0]!, modules[1]!, written));
      const [base, replacements] = recipe.replaces ? modules.map(within) : [];
      for (const replacement of replacements ?? [])
        for (const each of base!)
          if (each !== replacement && clash(replacement.statement, each.statement))
            each.inForce = and(each.inForce, not(replacement.present));
    }
  }

  /** The keys that its statements are about; `undefined` stands for those that are about none. */
  get keys(): (Key | undefined)[] {
    return [...this.byKey.keys()];
  }

  /** Where the rule at a node's site is in force. */
  guardAt(site: unknown): Guard {
    const recipe = recipeAt(site);
    return this.byRule.get(recipe) ?? this.byRule.get(recipe?.node) ?? true;
  }

  /**
   * The statements about a key, and the tests that settle what kind of node serves it. Each binding is a test. Elements and
   * wrappers only add to a node, so of those it matters only whether a layer has any; unless a wrapper defers what it wraps.
   */
  private lookUp(key: Key | undefined): { about: Written[]; tests: Guard[] } {
    return remember(this.known, key, () => {
      const topics = key ? topicsOf(key, this.extensions) : [];
      const isAbout = (own: Key, topic: Key): boolean =>
        covers(own, topic) || covers(topic, own) || (topic !== topics[0] && fits(topic, own));
      const isExact = topics.length === 1 && !key!.open;
      const keys = key
        ? this.keys.filter(
            (own) => own && (own === topics[0] || ((own.open || !isExact) && topics.some((topic) => isAbout(own, topic)))),
          )
        : [key];
      const about = [...new Set(keys.flatMap((own) => this.byKey.get(own) ?? []))];
      const groups = new Map<unknown, Guard>();
      for (const each of about) {
        const { extension, plan } = each.statement;
        const isOwn = (topic: Key): boolean => keysOf(each.statement).some((own) => covers(own, topic) || covers(topic, own));
        if (extension === bindings && !topics.some(isOwn)) continue;
        const defers = plan?.dependencies.some((dependency) => handedOver(required(dependency.key)) === each.statement.key);
        const flags = Object.values(each.statement).filter((value) => typeof value === 'boolean');
        const group = extension === bindings || defers ? each : [each.layer, extension.name, !plan, ...flags].join();
        groups.set(group, or(groups.get(group) ?? false, each.inForce));
      }
      return { about, tests: [...new Set([...groups.values(), ...this.splits])].filter((each) => each !== true) };
    });
  }

  /** Where the same kind of node serves `key` as under this assignment. With `exactly`, where the very same statements are about it. */
  variantUnder(assignment: Assignment, key: Key | undefined, exactly = false): Guard {
    const { about, tests } = this.lookUp(key);
    return and(
      ...(exactly ? about.map(({ present }) => present) : tests).map((each) => (valueUnder(assignment, each) ? each : not(each))),
    );
  }

  /** Each kind of node that may serve `key`, by where it does. */
  variantsOf(key: Key | undefined): Guard[] {
    return this.lookUp(key).tests.reduce<Guard[]>(
      (variants, test) => {
        if (variants.length > MOST_VARIANTS) throw new TooComplex();
        return variants.flatMap((each) => [and(each, test), and(each, not(test))]).filter(Boolean);
      },
      [true],
    );
  }

  /** What must be tried for `key`: each variant, with each statement that adds to it; and each two statements that may clash. */
  waysToTry(key: Key | undefined): Guard[] {
    return remember(this.ways, key, () => this.findWays(key));
  }

  private findWays(key: Key | undefined): Guard[] {
    const { about } = this.lookUp(key);
    const conditional = about.filter(({ present, inForce }) => present !== true || inForce !== true);
    const added = new Set([true, ...conditional.map(({ inForce }) => inForce)]);
    const pairs = conditional.flatMap((one, index) =>
      conditional
        .slice(0, index)
        .flatMap((other) => (clash(one.statement, other.statement) ? and(one.present, other.present) : [])),
    );
    const variants = this.variantsOf(key);
    const withVariants = conditional.some(({ statement }) => statement.extension !== bindings) ? variants : [true];
    return [
      ...new Set([...variants, ...withVariants.flatMap((variant) => [...added, ...pairs].map((each) => and(variant, each)))]),
    ].filter(Boolean);
  }
}
