// An injector's rules as finished data: each rule, with the conditions under which it is there.
import type * as ts from 'typescript';
import type { Key } from '../../../runtime/keys/key.js';
import { flatten } from '../../../runtime/linking/statements.js';
import { remember } from '../../../runtime/maps.js';
import type { Module } from '../../../runtime/rules/rule.js';
import { type Choice, type Guard, Never, alternativesOf, and, isBranch, not, or, where } from '../choice.js';
import { mistakenRule } from './mistaken-rules.js';
import {
  Builder,
  type Doubt,
  List,
  Made,
  type Recipe,
  Rule,
  type Single,
  Spread,
  type Target,
  Unknown,
  type Value,
  idOf,
  unknownOf,
} from './model.js';

/** One rule of a module. Its guard counts from that module. */
export interface Part {
  readonly guard: Guard;
  readonly recipe: Recipe;
  /** The parts of each module that it takes. */
  readonly modules: readonly (readonly Part[])[];
}

export interface Wiring {
  readonly source: Made;
  readonly parts: readonly Part[];
  readonly parent: Source | undefined;
  readonly doubts: readonly (Doubt & { readonly guard: Guard })[];
  /** Where the program gets as far as making it. */
  readonly possible: Guard;
  /** The same for two whose own rules link alike. */
  readonly signature: string;
  /** The parts of what one of its templates gives for some types. */
  partsOf(module: Value): readonly Part[];
}

/** Whichever injector builds a class or calls a factory. With `via`, only on the way to that key. */
export interface Building {
  readonly source: Builder;
  readonly via: { readonly injector: Source; readonly key: Key } | undefined;
}

/** An injector, as far as values can tell which it is. */
export type Source = Wiring | Building | { readonly source: Unknown };

export const isWiring = (source: Source): source is Wiring => source.source instanceof Made;
export const isBuilding = (source: Source): source is Building => source.source instanceof Builder;

/** Gives a value as it is for the callers at hand, so that it depends on no condition about callers. */
export type Settle = <T>(choice: Choice<T>) => Choice<T>;

/** Each rule among these parts, at any depth, with where it is there and the private module that holds it. */
export function* leavesOf(
  parts: readonly Part[],
  outer: Guard = true,
  holder?: Recipe,
  seen = new Set<string>(),
): Generator<[Part, Guard, Recipe | undefined]> {
  for (const part of parts) {
    const { recipe, modules } = part;
    const guard = and(outer, part.guard);
    const name = modules.length ? [recipe, guard, holder].map(idOf).join() : '';
    if (seen.has(name)) continue;
    if (name) seen.add(name);
    yield [part, guard, holder];
    for (const each of modules) yield* leavesOf(each, guard, recipe.nests ? recipe : holder, seen);
  }
}

/** The part of each rule that takes no module, and is there whatever the conditions. Thousands of injectors may share it. */
const plainParts = new WeakMap<Recipe, Part>();
const contents = new WeakMap<Recipe, number>();

class Flattener {
  doubts: Wiring['doubts'][number][] = [];
  possible: Guard = true;
  private readonly twins = new Map<List, List>();
  private readonly nested = new Map<Recipe, Part['modules'] | undefined>();

  constructor(
    private readonly settle: Settle,
    private readonly made: ts.Node,
  ) {}

  /** `outer` is where the module itself is there. */
  partsOf(module: Value, outer: Guard = true): Part[] {
    const parts: Part[] = [];
    // Modules that include the modules they need reach one array along exponentially many paths.
    const seen = new Map<List, Guard>();
    const add = (value: Value, guard: Guard): void => {
      const choice = this.settle(value);
      if (!isBranch(choice) && !(choice instanceof Never)) return addSingle(choice, guard);
      const alternatives = alternativesOf(choice);
      this.possible = and(this.possible, or(not(and(outer, guard)), where(choice)));
      for (const [each, own] of alternatives) addSingle(each, alternatives.size > 1 ? and(guard, own) : guard);
    };
    const addSingle = (value: Single, guard: Guard): void => {
      if (guard === false || value === undefined || value === false) return;
      if (value instanceof List) {
        const before = seen.get(value) ?? false;
        if (seen.set(value, or(before, guard)).get(value) === before) return;
        const { twin } = value;
        const { items } = twin && remember(this.twins, twin, () => value) === value ? twin : value;
        for (const each of items) add(each instanceof Spread ? each.items : each, guard);
      } else if (value instanceof Rule || mistakenRule(value)) {
        parts.push(...this.partOf(value instanceof Rule ? value.recipe : mistakenRule(value)!, guard, and(outer, guard)));
      } else {
        const unknown = unknownOf(value, this.made);
        // In `flag && rule`, the unknown value is there only where it is falsy.
        const own = and(outer, guard, unknown.isTruthy ?? true);
        if (own) this.doubts.push({ unknown, cures: 'everything', guard: own });
      }
    };
    add(module, true);
    return parts;
  }

  private partOf(recipe: Recipe, guard: Guard, absolute: Guard): Part[] {
    for (const doubt of recipe.doubts) this.doubts.push({ ...doubt, guard: absolute });
    if (!recipe.modules.length)
      return [
        guard === true ? remember(plainParts, recipe, () => ({ guard, recipe, modules: [] })) : { guard, recipe, modules: [] },
      ];
    if (!this.nested.has(recipe)) this.nested.set(recipe, this.modulesOf(recipe, absolute));
    const modules = this.nested.get(recipe);
    return modules ? [{ guard, recipe, modules }] : [];
  }

  /** Nothing, if it can't be told which rules an override takes away. */
  private modulesOf({ modules: values, replaces }: Recipe, outer: Guard): Part['modules'] | undefined {
    let start = 0;
    const modules = values.map((each) => ((start = this.doubts.length), this.partsOf(each, outer)));
    if (!replaces) return modules;
    if (this.doubts.slice(start).some(({ cures }) => cures === 'everything')) return undefined;
    const recipesIn = (parts: readonly Part[]): Recipe[] =>
      [...leavesOf(parts)].flatMap(([part]) => (part.modules.length ? [] : part.recipe));
    const keyOf = (recipe: Recipe): unknown => flatten(recipe.make([], () => false) as Module, undefined)[0]?.key;
    const hasUnknown = (parts: readonly Part[]): boolean =>
      parts.some(({ recipe, modules: inner }) => recipe.unknownEntry ?? inner.some(hasUnknown));
    for (const [side, parts] of modules.entries())
      for (const recipe of hasUnknown(parts) ? recipesIn(parts) : [])
        if (recipe.unknownEntry && recipesIn(modules[1 - side]!).some((other) => keyOf(other) === keyOf(recipe)))
          return void this.doubts.push({ unknown: recipe.unknownEntry, cures: 'everything', guard: outer });
    return modules;
  }
}

/** A rule that is reached twice is told from two that are alike by its position. */
function signatureOf(parts: readonly Part[], numbers: Map<string, number>, positions = new Map<Recipe, number>()): string {
  const texts = parts.map(({ guard, recipe, modules }) => {
    const prefix = guard === true ? '' : idOf(guard);
    if (positions.has(recipe)) return `${prefix}=${positions.get(recipe)}`;
    positions.set(recipe, positions.size);
    const content = remember(contents, recipe, () => remember(numbers, recipe.content, () => numbers.size));
    return `${prefix} ${content}${modules.length ? modules.map((each) => signatureOf(each, numbers, positions)).join('') : ''}`;
  });
  return `[${texts.join()}]`;
}

/** Makes finished data of the injectors of one program. */
export class Wirings {
  private readonly numbers = new Map<string, number>();
  /** Those that depend on no caller. */
  private readonly fixed = new WeakMap<Target, Source>();

  sourceOf(target: Target, settle: Settle): Source {
    let isFixed = true;
    const noting: Settle = (choice) => ((isFixed &&= !isBranch(choice) || !choice.condition.comesFirst), settle(choice));
    const source = this.fixed.get(target) ?? this.create(target, noting);
    if (isFixed) this.fixed.set(target, source);
    return source;
  }

  private create(source: Target, settle: Settle): Source {
    if (source instanceof Unknown) return { source };
    if (source instanceof Builder)
      return { source, via: source.via && { injector: this.sourceOf(source.via.injector, settle), key: source.via.key } };
    const parent = source.parent && this.sourceOf(source.parent, settle);
    const flattener = new Flattener(settle, source.made);
    const parts = flattener.partsOf(source.rules);
    const { doubts, possible } = flattener;
    const text = [
      signatureOf(parts, this.numbers),
      source.explicitBindings,
      ...doubts.map(({ cures, guard }) => cures + idOf(guard)),
    ].join();
    const signature = String(remember(this.numbers, text, () => this.numbers.size));
    return {
      source,
      parts,
      parent,
      doubts,
      possible,
      signature,
      partsOf: (module) => new Flattener(settle, source.made).partsOf(module),
    };
  }
}
