// Which injectors a request may go to. Values tell some outright. Who builds a class shows only once the others are linked.
import type * as ts from 'typescript';
import { typeArguments } from '../../../runtime/graph/class-plan.js';
import type { Node } from '../../../runtime/graph/model.js';
import { substitute } from '../../../runtime/composition/substitute.js';
import type { Key } from '../../../runtime/keys/key.js';
import { remember } from '../../../runtime/maps.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { identityOf } from '../../analysis/identity/declarations.js';
import { symbolOfClass } from '../../analysis/variables.js';
import { creationsOf, requestsOf } from '../census/entries.js';
import { type Guard, and, or } from '../choice.js';
import { type Request, attempt, casesOf } from '../values/cases.js';
import { Undecided } from '../values/classes.js';
import { hasTypeParameter, typeParameterOf } from '../values/descriptions.js';
import { type Frame, type Target, Unknown, idOf } from '../values/model.js';
import { rootFrameOf } from '../values/reader.js';
import { classOfDummy } from '../values/rules.js';
import { type Source, type Wiring, isBuilding, isWiring } from '../values/wiring.js';
import { type Exploration, Linker, type Parent } from './linker.js';
import { recipeAt } from './real-rules.js';
import { type Unloaded, catalogWithout, unloadedAmid } from './unloaded-classes.js';

/** An injector, or one of its private modules. */
export interface Place {
  readonly wiring: Wiring;
  readonly parent: Place | 'unknown' | undefined;
  readonly layer?: string | undefined;
  /** Where it is there to be asked. */
  readonly guard: Guard;
  /** What the program calls it, if that is not where it is made. */
  readonly alias?: Target;
  /** The node on whose behalf it is asked, and the types that that has for type parameters, by the heads of those. */
  readonly asker?: Node;
  readonly types?: Readonly<Record<string, Key>>;
  /** The files that have surely run when it is asked, beside those of its rules. */
  readonly after?: readonly ts.SourceFile[] | undefined;
}

export interface Places {
  readonly places: readonly Place[];
  /** If not, they are all the injectors of the program. */
  readonly isTraced: boolean;
}

export const askedAfter = (place: Place, after: Place['after']): Place =>
  after ? { ...place, after: [...new Set([...(place.after ?? []), ...after])] } : place;

export const chainOf = (place: Place): Place[] => [...(typeof place.parent === 'object' ? chainOf(place.parent) : []), place];

const unloadedAt = (compiler: Compiler, place: Place): Unloaded | undefined =>
  compiler.loadsTypeImports
    ? undefined
    : unloadedAmid(
        compiler,
        chainOf(place).flatMap(({ wiring, after = [] }) => [wiring, ...after]),
      );

/** Injectors whose rules link alike share a linker. Its messages have the sites of the first, so one with a fault needs its own. */
export function linkerOf(
  compiler: Compiler,
  place: Place,
  isOwn = false,
  decided: Guard = true,
  unloaded: Unloaded | undefined = unloadedAt(compiler, place),
): Linker {
  const { wiring, parent } = place;
  const above: Parent =
    typeof parent === 'object' ? { linker: linkerOf(compiler, parent, isOwn, decided, unloaded), layer: parent.layer } : parent;
  const name = `${isOwn ? idOf(wiring) : wiring.signature} ${idOf(decided)} ${idOf(unloaded)} ${typeof above === 'object' ? idOf(above.linker) + above.layer : above}`;
  const known = compiler.tableOf<string, Linker>(linkerOf);
  const shared = isOwn && linkerOf(compiler, place, false, decided, unloaded);
  if (shared && !parent && shared.wiring === wiring) return shared;
  return remember(known, name, () => {
    const { reader } = rootFrameOf(compiler);
    const { catalog } = reader.classes;
    return new Linker(reader, wiring, above, decided, unloaded ? catalogWithout(compiler, catalog, unloaded) : catalog);
  });
}

/** What `use` gives for each way in which the options of the classes that it meets may be. */
export function forEachDecision<T>(use: (decided: Guard) => T, decided: Guard = true): T[] {
  try {
    return [use(decided)];
  } catch (error) {
    if (error instanceof Undecided) return error.cases.flatMap((each) => forEachDecision(use, each));
    throw error;
  }
}

/** The keys of a request, with the types that a place has for their type parameters. */
export function keysAt({ types }: Place, keys: readonly Key[]): Key[] | undefined {
  const filled = keys.map((key) => substitute(key, Object.assign([], types)));
  return filled.some(hasTypeParameter) ? undefined : filled;
}

/** The classes and the factory whose code runs for a node, and the types that those have for their type parameters. */
function codeOf(compiler: Compiler, { plan: { constructs, kind }, site }: Node): [askers: ts.Node[], types: Record<string, Key>] {
  const askers: ts.Node[] = [];
  const types: Record<string, Key> = {};
  const note = (owner: ts.Node, keys: readonly (Key | null)[] = []): void =>
    keys.forEach((key, index) => key && (types[typeParameterOf(owner, index).head] = key));
  for (let dummy: unknown = constructs?.implementation; classOfDummy.has(dummy as object); dummy = Object.getPrototypeOf(dummy)) {
    const [node, frame] = classOfDummy.get(dummy as object)!;
    askers.push(node);
    if (node.typeParameters && frame.compiler === compiler)
      note(node, typeArguments(constructs!.description, identityOf(compiler, symbolOfClass(compiler, node)).id));
  }
  const factory = kind === 'call' ? recipeAt(site)?.factory : undefined;
  for (let frame: Frame | undefined = factory?.frame; frame?.call; frame = frame.call.outer)
    note(frame.call.callee, frame.variables);
  return [factory ? [factory.node] : askers, types];
}

/** The injectors of a program, and what each builds. */
class Injectors {
  readonly all = new Map<string, Place>();
  readonly builders = new Map<ts.Node, Map<string, Place>>();
  readonly nodes = new Set<Node>();
  /** The nodes that serve its requests. */
  readonly asked = new Set<Node>();
  /** Whether it has one that can't be told. */
  isClouded = false;
  hasGrown = false;
  round = 0;
  private readonly seen = new Set<Exploration | string>();

  constructor(private readonly compiler: Compiler) {}

  private add(places: Map<string, Place>, place: Place): void {
    const name = [linkerOf(this.compiler, place), place.layer, place.asker].map(idOf).join();
    const before = places.get(name)?.guard ?? false;
    const guard = or(before, place.guard);
    if (guard !== before) this.hasGrown = !!places.set(name, { ...place, guard });
  }

  /** Notes a creation, or a request, and what it builds. */
  note({ injector, keys, guard, after }: Request, isRequest: boolean, at: ts.Node): void {
    if (injector && !isRequest && !isWiring(injector)) this.isClouded = true;
    if (!injector || keys instanceof Unknown || (!isRequest && !isWiring(injector))) return;
    // Requests that may go to any injector are all alike, and there may be thousands.
    const name =
      isRequest && injector.source instanceof Unknown && [this.round, guard, ...(after ?? []), ...keys].map(idOf).join();
    if (name && (this.seen.has(name) || !this.seen.add(name))) return;
    const { places, isTraced } = placesOf(this.compiler, injector, () => this);
    // Who builds a class may only be found in a later round.
    if (!isTraced && isRequest && isBuilding(injector)) return;
    for (const each of places) {
      const place = { ...askedAfter(each, after), guard: and(each.guard, guard) };
      if (!isRequest) this.add(this.all, place);
      for (const key of isRequest ? (keysAt(place, keys) ?? []) : [undefined]) attempt(at, () => this.noteBuilt(place, key));
    }
  }

  noteBuilt(place: Place, key: Key | undefined, whole = false): void {
    const { compiler } = this;
    const chain = chainOf(place);
    for (const exploration of forEachDecision((decided) =>
      linkerOf(compiler, place, false, decided).explore(key && { key, layer: place.layer }, and(place.guard, decided)),
    )) {
      if (this.seen.has(exploration)) continue;
      this.seen.add(exploration);
      for (const { answer } of key ? exploration.scenarios : []) for (const root of answer?.roots ?? []) this.asked.add(root);
      for (const [{ node, layer }, guard] of exploration.reached(whole)) {
        if (!node || node.placeholder) continue;
        this.nodes.add(node);
        const [askers, types] = codeOf(compiler, node);
        const { wiring, parent } = chain[new Set(node.layer.chain.map(({ owner }) => owner)).size - 1]!;
        for (const each of askers)
          this.add(
            remember(this.builders, each, () => new Map<string, Place>()),
            { wiring, parent, layer, guard, asker: node, types, after: place.after },
          );
        // An `Injector` that a private module is given sees what that does.
        if (layer && node.plan.kind === 'injector') this.add(this.all, { wiring, parent, layer, guard });
      }
    }
  }
}

export const injectorsOf = memoised((compiler, _: void): Injectors => {
  const injectors = new Injectors(compiler);
  do {
    injectors.hasGrown = false;
    injectors.round++;
    for (const entry of [...creationsOf(compiler), ...requestsOf(compiler)]) {
      const cases = entry.name === 'has' ? { all: [] } : casesOf(compiler, entry);
      if (cases instanceof Unknown) injectors.isClouded ||= !entry.isRequest;
      else
        for (const { requests } of cases.all)
          for (const request of requests) injectors.note(request, entry.isRequest, entry.node);
    }
  } while (injectors.hasGrown);
  return injectors;
});

export function placesOf(compiler: Compiler, source: Source, program = (): Injectors => injectorsOf(compiler)): Places {
  const aliased = (places: Iterable<Place> = []): Place[] => [...places].map((each) => ({ ...each, alias: source.source }));
  if (isWiring(source)) {
    const { parent, possible } = source;
    if (!parent) return { places: [{ wiring: source, parent, guard: possible }], isTraced: true };
    const { places, isTraced } = placesOf(compiler, parent, program);
    // A child may be made of one that is made at the same place. Once is enough to show that; an untraced one needs none.
    const isRepeat = (place: Place): boolean =>
      chainOf(place).filter(({ wiring }) =>
        isTraced
          ? wiring.source.made === source.source.made
          : wiring.parent && !isWiring(wiring.parent) && !isBuilding(wiring.parent),
      ).length > Number(isTraced);
    const children = places.filter(
      (each) => !isRepeat(each) && (isTraced || !chainOf(each).some(({ wiring }) => wiring.source.made === source.source.made)),
    );
    return {
      places: children.map((each) => ({
        wiring: source,
        parent: each,
        guard: and(each.guard, possible),
        types: each.types ?? {},
      })),
      isTraced,
    };
  }
  if (isBuilding(source)) {
    const via = source.via && placesOf(compiler, source.via.injector, program);
    const injectors = via?.isTraced ? new Injectors(compiler) : program();
    for (const place of via?.isTraced ? via.places : [])
      for (const key of keysAt(place, [source.via!.key]) ?? []) injectors.noteBuilt(place, key, true);
    const builders = injectors.builders.get(source.source.asker);
    const places = aliased(builders?.values());
    // A child of an untraced injector has been tried on each that the program has, and may be of none of those.
    const isGuessed = places.flatMap(chainOf).some(({ wiring }) => wiring.parent?.source instanceof Unknown);
    if (builders ?? via?.isTraced) return { places, isTraced: !isGuessed };
  }
  return { places: aliased(program().all.values()), isTraced: false };
}
