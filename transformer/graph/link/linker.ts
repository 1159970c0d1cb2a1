// The third step: links an injector in as few scenarios as it takes for any fault to show in one. A fault lies at one look-up,
// or along one path, so conditions that bear on different keys fall the other way in the same scenario.
import type { Catalog } from '../../../runtime/graph/catalog.js';
import type { Layer } from '../../../runtime/graph/model.js';
import type { Key } from '../../../runtime/keys/key.js';
import { childLayer, rootLayer } from '../../../runtime/linking/layer.js';
import { provides } from '../../../runtime/linking/resolve.js';
import { remember } from '../../../runtime/maps.js';
import { type Assignment, type Guard, TooComplex, and, or, satisfy, valueUnder } from '../choice.js';
import { type Reader, idOf } from '../values/model.js';
import { type Wiring, leavesOf } from '../values/wiring.js';
import { type Answer, type Ask, Link } from './link.js';
import { recipeOfLayer, statementsUnder } from './real-rules.js';
import { RuleIndex } from './rule-index.js';
import { UnionGraph, Vertex } from './union-graph.js';

const MOST_SCENARIOS = 600;

/** One way in which the conditions fall, and what the injector then answers. */
export interface Scenario {
  readonly assignment: Assignment;
  readonly link: Link;
  /** Nothing, if the injector that is asked can't be created. */
  readonly answer: Answer | undefined;
}

export interface Exploration {
  readonly scenarios: readonly Scenario[];
  /** Whether there were too many to try them all. */
  readonly gaveUp: boolean;
  /** Where each vertex is reached. For a request, without what creation reaches; unless `whole`. */
  reached(whole?: boolean): ReadonlyMap<Vertex, Guard>;
}

/** The injector, or the private module, that a child is made of. `'unknown'` may provide anything. */
export type Parent = { readonly linker: Linker; readonly layer: string | undefined } | 'unknown' | undefined;

export class Linker {
  /** All that its statements, and its parents', depend on. */
  readonly guards: readonly Guard[];
  readonly rules: RuleIndex | undefined;
  private readonly wirings: readonly Wiring[];
  private readonly graph: UnionGraph;
  private readonly links = new Map<string, Link>();
  private readonly explorations = new Map<string, Exploration>();

  /** `decided` settles the options of the classes that it may meet, and `catalog` has those classes. */
  constructor(
    private readonly reader: Reader,
    readonly wiring: Wiring,
    private readonly parent: Parent,
    private readonly decided: Guard,
    private readonly catalog: Catalog,
  ) {
    const above = typeof parent === 'object' ? parent.linker : undefined;
    const own = [...[...leavesOf(wiring.parts)].map(([, guard]) => guard), ...wiring.doubts.map(({ guard }) => guard)];
    this.wirings = [...(above?.wirings ?? []), wiring];
    this.guards = [...new Set([...(above?.guards ?? []), ...own])].filter((each) => each !== true);
    this.rules = this.guards.length ? new RuleIndex(this.wirings) : undefined;
    this.graph = new UnionGraph(this.rules);
  }

  /** By the position of its rule, which is the same in each injector that links alike. */
  private readonly nameOf = (layer: Layer): string | undefined => {
    const recipe = recipeOfLayer(layer);
    return (
      recipe &&
      layer.once(recipe, () => {
        const position = this.wirings.flatMap(({ parts }) => [...leavesOf(parts)]).findIndex(([part]) => part.recipe === recipe);
        return position < 0 ? idOf(recipe) : String(position);
      })
    );
  };

  linkUnder(assignment: Assignment): Link {
    const { reader, wiring, parent } = this;
    reader.classes.decided = this.decided;
    return remember(this.links, this.guards.map((each) => Number(valueUnder(assignment, each) === true)).join(''), () => {
      const above = typeof parent === 'object' ? parent.linker.linkUnder(assignment) : undefined;
      const doubts = [
        ...(above?.doubts ?? (parent ? [{ cures: 'everything' } as const] : [])),
        ...wiring.doubts.filter(({ guard }) => valueUnder(assignment, guard)),
      ];
      const statements = statementsUnder(assignment, wiring);
      const layer = above
        ? childLayer(statements, above.layerNamed((parent as { layer?: string }).layer) ?? above.layer)
        : rootLayer(statements, this.catalog, { explicitBindings: wiring.source.explicitBindings });
      return new Link(reader, layer, doubts, this.nameOf, above);
    });
  }

  /** What a request gets, or with no `ask` what creation does, in one way in which `context` holds. */
  scenarioIn(context: Guard, ask: Ask | undefined, assignment: Assignment = new Map()): Scenario {
    satisfy(assignment, context);
    try {
      const link = this.linkUnder(assignment);
      const isBroken = ask ? link.isBroken : link.parent?.isBroken;
      return { assignment, link, answer: isBroken ? undefined : ask ? link.answer(ask) : link.creation };
    } catch (error) {
      this.forget();
      throw error;
    }
  }

  /** A walk that has thrown leaves its layers half linked. */
  private forget(): void {
    this.links.clear();
    if (typeof this.parent === 'object') this.parent.linker.forget();
  }

  /** Where `has` is true of a key. */
  whereProvided(key: Key, layer: string | undefined): Guard {
    const isProvided = (variant: Guard): boolean => {
      const { link } = this.scenarioIn(variant, undefined);
      return provides(link.layerNamed(layer) ?? link.layer, key);
    };
    return or(...(this.rules?.variantsOf(key) ?? [true]).filter(isProvided));
  }

  explore(ask: Ask | undefined, context: Guard): Exploration {
    return remember(this.explorations, [ask?.key, ask?.layer, ask?.asker, ask?.onlyLooks, context].map(idOf).join(), () =>
      this.search(ask, context),
    );
  }

  private search(ask: Ask | undefined, context: Guard): Exploration {
    const { graph, rules } = this;
    const start = new Vertex();
    const scenarios: Scenario[] = [];
    const created = (): ReadonlyMap<Vertex, Guard> | undefined => ask && this.explore(undefined, this.wiring.possible).reached();
    let drawn = 0;
    const reach = (whole?: boolean): Map<Vertex, Guard> => {
      const known = whole ? undefined : created();
      for (const { answer, link, assignment } of scenarios.slice(drawn))
        graph.add(
          start,
          (answer?.roots ?? []).map((node) => [ask && !ask.asker ? ask.key : node.key, node]),
          link,
          assignment,
        );
      drawn = scenarios.length;
      return graph.reachedFrom(start, context, known);
    };
    for (const key of ask ? [ask.key] : (rules?.keys ?? [])) start.keys.add(key);

    const tried = new Set<Guard>([false]);
    const isOpen = (way: Guard): boolean => !scenarios.some(({ assignment }) => valueUnder(assignment, way));
    let gaveUp = false;
    try {
      for (let ways = [context].filter(Boolean); ways.length;) {
        while (ways.length) {
          if (scenarios.length >= MOST_SCENARIOS) throw new TooComplex();
          const assignment: Assignment = new Map();
          for (const way of ways) satisfy(assignment, way);
          scenarios.push(this.scenarioIn(true, ask, assignment));
          ways = ways.filter((way) => !valueUnder(assignment, way));
        }
        if (!rules) break;
        const reached = reach();
        const atKeys = [...reached].flatMap(([{ keys }, guard]) =>
          [...keys].flatMap((key) => rules.waysToTry(key).map((way) => and(guard, way))),
        );
        ways = [...atKeys, ...graph.pathsToTry(reached)].filter((way) => !tried.has(way) && tried.add(way) && isOpen(way));
      }
    } catch (error) {
      if (!(error instanceof TooComplex) || !scenarios.length) throw error;
      gaveUp = true;
    }
    const known = new Map<boolean, Map<Vertex, Guard>>();
    return { scenarios, gaveUp, reached: (whole = false) => remember(known, whole, () => reach(whole)) };
  }
}
