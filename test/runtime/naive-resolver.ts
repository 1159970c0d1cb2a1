// The rules of resolution, written as plainly as they can be, for random graphs to be compared with.
export type ScopeName = 'Transient' | 'Singleton' | 'RequestScope';

/** `repo` is served by templates, `set` by elements; `needs` and `keeps` are marked classes, the second a singleton. */
export type Type =
  { kind: 'plain' | 'repo' | 'set'; index: number } | { kind: 'needs' | 'keeps' | 'optional' | 'provider'; of: Type };

export interface Recipe {
  kind: 'binding' | 'default' | 'template' | 'element';
  /** What it provides. A template provides every `repo`. */
  type: Type;
  label: string;
  needs: Type[];
  scope: ScopeName;
  throws: boolean;
  order: number;
}

export interface Place {
  recipes: Recipe[];
  privates: Place[];
  exposes: Type[];
  sealed: boolean;
  parent?: Place;
}

interface Source {
  readonly scope: ScopeName;
  /** Read lazily, since graphs have cycles. */
  readonly needs: () => Found[];
  readonly make: (values: unknown[]) => unknown;
  readonly lazy?: boolean;
}
type Found = Source | 'missing-binding' | 'duplicate-binding';

export class Failure extends Error {}

const same = (a: Type, b: Type) => JSON.stringify(a) === JSON.stringify(b);
const outwards = (place: Place | undefined): Place[] => (place ? [place, ...outwards(place.parent)] : []);
const elementsOf = (place: Place, type: Type) => place.recipes.filter((each) => each.kind === 'element' && same(each.type, type));

export class NaiveResolver {
  private readonly sources = new Map<object, Map<string, Source>>();
  private readonly kept = new Map<object, Map<Source, unknown>>();

  private source(owner: object, type: Type, source: Source): Source {
    const known = this.sources.get(owner) ?? new Map<string, Source>();
    const name = JSON.stringify(type);
    if (!known.has(name)) this.sources.set(owner, known.set(name, source));
    return known.get(name)!;
  }

  private cook(recipe: Recipe, place: Place, type: Type): Source {
    const make = (values: unknown[]) => {
      if (recipe.throws) throw new Failure(`provision-failed ${recipe.label}`);
      return { label: recipe.label, values };
    };
    return this.source(recipe, type, {
      scope: recipe.scope,
      needs: () => recipe.needs.map((each) => this.find(place, each)),
      make,
    });
  }

  private own(place: Place, type: Type): Found | undefined {
    if (type.kind === 'set' && elementsOf(place, type).length) {
      const all = outwards(place);
      const visible = all.slice(0, all.findIndex((each) => each.sealed) + 1 || undefined).reverse();
      const needs = () =>
        visible.flatMap((each) =>
          elementsOf(each, type)
            .sort((a, b) => a.order - b.order)
            .map((one) => this.cook(one, each, type)),
        );
      return { scope: 'Transient', needs, make: (values) => values };
    }
    const of = (kind: Recipe['kind']) =>
      place.recipes
        .filter((each) => each.kind === kind && (kind === 'template' ? type.kind === 'repo' : same(each.type, type)))
        .map((each) => this.cook(each, place, type));
    const exposed = place.privates
      .filter((each) => each.exposes.some((one) => same(one, type)))
      .map((each) => this.own(each, type) ?? 'missing-binding');
    const best = [[...of('binding'), ...exposed], of('template'), of('default')].find((tier) => tier.length);
    return best && best.length > 1 ? 'duplicate-binding' : best?.[0];
  }

  /** The place whose rule decides `type` for `from`: the one that holds the rule, or a seal that hides it. */
  private decider(from: Place, type: Type): Place | undefined {
    const all = outwards(from);
    const index = all.findIndex((each) => this.own(each, type));
    return index < 0 ? undefined : (all.slice(0, index).find((each) => each.sealed) ?? all[index]);
  }

  private home(from: Place, type: Type): Place {
    let leaf = type;
    while ('of' in leaf) leaf = leaf.of;
    return outwards(from).find((each) => !each.parent || this.decider(each, leaf) === each)!;
  }

  find(from: Place, type: Type): Found {
    if (!('of' in type)) {
      const place = this.decider(from, type);
      return (place && this.own(place, type)) ?? 'missing-binding';
    }
    if (type.kind === 'provider')
      return { scope: 'Transient', lazy: true, needs: () => [this.find(from, type.of)], make: () => 'provider' };
    if (type.kind === 'optional') {
      const place = this.decider(from, type.of);
      return (place && this.own(place, type.of)) ?? { scope: 'Transient', needs: () => [], make: () => undefined };
    }
    const home = this.home(from, type);
    const scope = type.kind === 'keeps' ? 'Singleton' : 'Transient';
    return this.source(home, type, { scope, needs: () => [this.find(home, type.of)], make: ([value]) => ({ value }) });
  }

  /** All that the rules of a new injector name. */
  roots(place: Place): Found[] {
    const types = place.recipes.map(({ kind, type }): Type => (kind === 'template' ? { kind: 'repo', index: -1 } : type));
    const exposed = place.privates.flatMap((each) => each.exposes);
    return [
      ...[...types, ...exposed].map((type) => this.find(place, type)),
      ...place.privates.flatMap((each) => this.roots(each)),
    ];
  }

  /** The codes of the problems that `roots` reach. */
  check(roots: Found[]): string[] {
    const needs = new Map<Found, Found[]>();
    const reach = (found: Found) => {
      if (needs.has(found)) return;
      needs.set(found, typeof found === 'string' ? [] : found.needs());
      needs.get(found)!.forEach(reach);
    };
    roots.forEach(reach);
    const held = (start: Source, through: (source: Source) => boolean) => {
      const direct = (source: Source) => (source.lazy ? [] : needs.get(source)!.filter((each) => typeof each !== 'string'));
      const all = new Set(direct(start));
      for (const source of all) if (through(source)) for (const each of direct(source)) all.add(each);
      return [...all];
    };
    const codes = [...needs.keys()].flatMap((found) => {
      if (typeof found === 'string') return [found];
      const captive =
        found.scope === 'Singleton' &&
        held(found, (each) => each.scope === 'Transient').some((each) => each.scope === 'RequestScope');
      return [...(held(found, () => true).includes(found) ? ['cycle'] : []), ...(captive ? ['captive-dependency'] : [])];
    });
    return [...new Set(codes)].sort();
  }

  build(found: Found, request: object | undefined): unknown {
    const source = found as Source;
    const make = () => source.make(source.lazy ? [] : source.needs().map((each) => this.build(each, request)));
    if (source.scope === 'Transient') return make();
    const keeper = source.scope === 'Singleton' ? this : request;
    if (!keeper) throw new Failure('out-of-scope');
    const kept = this.kept.get(keeper) ?? new Map<Source, unknown>();
    this.kept.set(keeper, kept);
    if (!kept.has(source)) kept.set(source, make());
    return kept.get(source);
  }
}
