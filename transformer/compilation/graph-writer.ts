// What the two forms of a compiled graph have in common: each node is written once, and each look-up is a choice among nodes.
import { required } from '../../runtime/composition/optional.js';
import type { Target } from '../../runtime/graph/catalog.js';
import type { Asker, Dependency, Node } from '../../runtime/graph/model.js';
import { type Key, isKey } from '../../runtime/keys/key.js';
import { resolve } from '../../runtime/linking/resolve.js';
import { remember } from '../../runtime/maps.js';
import type { Compiler } from '../analysis/compiler.js';
import { and } from '../graph/choice.js';
import { recipeAt } from '../graph/link/real-rules.js';
import { idOf } from '../graph/values/model.js';
import { rootFrameOf } from '../graph/values/reader.js';
import { type Keys, NotCompilable, call, list, literal } from './code.js';
import { type Member, asksOfLibraries } from './families.js';
import { isDropped, nameOf, recipeOf, statementOf } from './foreseen.js';
import { Lookups, type Root, type Spot } from './lookups.js';
import type { Creation } from './scenarios.js';
import { rulesOfKind } from './variants.js';

/** Whether the scope of a node's `@injectable()` class counts. */
export const takesScope = ({ site }: Node): boolean => !recipeAt(site)?.calls.some(({ name }) => name === 'toConstructor');

/** The code for the class that a link names: its rule's value, or else that of its type's `ImplementedBy`. */
export const classIn = ({ key, origin }: Node, value: string | undefined): string | undefined =>
  origin === 'just-in-time' ? call('hinted', literal(key.head)) : value;

export abstract class GraphWriter {
  protected readonly lookups = new Lookups();
  private readonly edges = new Map<string, string>();
  private readonly numbers = new Map<string, number>();
  private readonly pending: (() => unknown)[] = [];
  private readonly roots = new Map<Creation, Map<string, Root>>();
  private readonly contextual = new Map<Creation, boolean>();

  constructor(
    protected readonly compiler: Compiler,
    protected readonly keys: Keys,
    protected readonly members: ReadonlyMap<Creation, Member>,
  ) {}

  /** The code for what serves a dependency. `given` is the code for a class that the asker's rule names. */
  protected abstract edgeTo(from: Creation, node: Node, dependency: Dependency, given: string | undefined): string;

  protected lookUp(spot: Spot, dependency: Dependency, asker?: Asker, given?: string): string {
    const { key, target, mode } = dependency;
    const consumers = this.hasConsumers(spot.creation) ? [asker?.consumer, asker?.alias] : [];
    const name = [spot, key, mode === 'link', target && given, target?.description[0], ...consumers].map(idOf).join();
    return remember(this.edges, name, () =>
      this.lookups.serve(spot, dependency, asker, (node) =>
        node ? this.edgeTo(spot.creation, node, dependency, given) : this.keys.id(required(key)),
      ),
    );
  }

  /** The number of the definition of this name. `write` is called later, so that a long chain needs no recursion. */
  protected define(name: string, write: (number: number) => unknown): number {
    return remember(this.numbers, name, () => {
      const number = this.numbers.size;
      this.pending.push(() => write(number));
      return number;
    });
  }

  protected finish(): void {
    for (let index = 0; index < this.pending.length; index++) this.pending[index]!();
    this.pending.length = 0;
  }

  /** What creation requires in any scenario, in the linker's order. */
  protected rootsOf(creation: Creation): Map<string, Root> {
    return remember(this.roots, creation, () => {
      const { chain, conditional, depth } = creation;
      const start = chain.map(({ wiring }) => wiring.possible);
      const ways = [start, ...conditional.map(({ guard }) => start.with(depth, and(start[depth]!, guard)))].filter(
        (each) => each[depth],
      );
      const names: string[] = [];
      const all = new Map<string, Root>();
      for (const scenario of new Set(ways.map((guards) => creation.scenarioIn(guards)))) {
        let after = -1;
        for (const [name, root] of this.lookups.rootsIn(creation, scenario)) {
          if (all.has(name)) after = names[after + 1] === name ? after + 1 : names.indexOf(name);
          else names.splice(++after, 0, name);
          all.set(name, all.get(name) ?? root);
        }
      }
      return new Map(names.map((name) => [name, all.get(name)!]));
    });
  }

  /** What serves each key that is bound at a spot, or that the program asks for there, by the name that a request has for it. */
  protected servedAt(spot: Spot): Map<string, string> {
    const { creation } = spot;
    const member = this.members.get(creation)!;
    const binders = member.isAskedBlindly ? creation.chain : spot.outer ? [] : [creation];
    const bound = binders.flatMap((each) => [...this.rootsOf(each).values()]).filter((root) => !root.spot.outer && !root.cause);
    const served = new Map<string, string>();
    const add = (key: Key, asker?: Asker): void => {
      const code = this.lookUp(spot, { key }, asker);
      if (!asker || code !== served.get(key.id)) served.set(asker ? `${asker.consumer?.id} ${key.id}` : key.id, code);
    };
    for (const { dependency } of bound) add(dependency.key);
    for (const { key, asker } of this.asksAt(spot).filter(({ entry }) => entry !== 'has')) {
      add(key);
      if (asker) add(key, asker);
    }
    return served;
  }

  protected asksAt({ creation, outer }: Spot): Member['asks'] {
    return [...this.members.get(creation)!.asks, ...asksOfLibraries(this.compiler)].filter(
      ({ isPrivate }) => isPrivate === !!outer,
    );
  }

  /** The rules that take a value from a scope, each with the id of its key, or with the start of the ids that a template takes. */
  protected suppliesOf(creation: Creation): string[] {
    return creation.foreseen.all.flatMap((kind) => {
      const recipe = recipeOf(kind);
      const rules = rulesOfKind(creation, kind);
      if (isDropped(kind)) return [];
      if (nameOf(recipe) === 'serverRules')
        return recipe.calls[0]!.data.filter(isKey).map((key) => list([call('ofRequest', rules), this.keys.id(key)]));
      const { supplied, provides: key } = statementOf(recipe) ?? {};
      if (!supplied) return [];
      return list([
        rules,
        key!.open ? literal(/^(type|class|qualified)$/.test(key!.form) ? `${key!.head}<` : '') : this.keys.id(key!),
      ]);
    });
  }

  /** The code that throws for a combination of rules that the build has ruled out. */
  protected expectations(creation: Creation): string {
    return [...(this.lookups.variants.expected.get(creation) ?? [])]
      .map((code) => `if (!${code}) ${call('unforeseen')};\n`)
      .join('');
  }

  /** The class that a node constructs. The check makes do with a stand-in for one that it can't read, and code must not. */
  protected targetOf({ plan: { constructs }, site }: Node): Target | undefined {
    if (constructs && rootFrameOf(this.compiler).reader.classes.doubts.has(constructs.implementation))
      throw new NotCompilable(
        `What ${constructs.description[0]} needs can't be read. Make it in a factory.`,
        recipeAt(site)?.node,
      );
    return constructs;
  }

  /** Whether a dependency is absent unless some other module has loaded its class. */
  protected mayBeUnloaded({ origin, plan }: Node, { key }: Pick<Dependency, 'key'>): boolean {
    return !this.compiler.loadsTypeImports && required(key) !== key && origin === 'just-in-time' && !!plan.constructs?.options;
  }

  /** The node of a root in one scenario. */
  protected nodeOfRoot(root: Root | undefined, layerOf: (spot: Spot) => Node['layer']): Node | undefined {
    return root && resolve(layerOf(root.spot), { ...root.dependency, from: undefined });
  }

  private hasConsumers(creation: Creation): boolean {
    return remember(this.contextual, creation, () =>
      creation.chain.some(({ foreseen }) => [...foreseen.byRecipe.keys()].some((each) => statementOf(each)?.consumer)),
    );
  }
}
