// An injector's rules as a running program will tell them apart: by their signatures, and by the modules that they are in.
import { readFull } from '../../runtime/compiled/full-rules.js';
import { rule } from '../../runtime/compiled/recorded-rules.js';
import type { Class } from '../../runtime/graph/descriptions.js';
import { marked } from '../../runtime/graph/catalog.js';
import type { Key } from '../../runtime/keys/key.js';
import type { BindingStatement } from '../../runtime/linking/bindings.js';
import { append } from '../../runtime/maps.js';
import type { Compiler } from '../analysis/compiler.js';
import { type Guard, and, implies, or } from '../graph/choice.js';
import { statementsOf } from '../graph/link/real-rules.js';
import { type Recipe, isPrimitive } from '../graph/values/model.js';
import type { Part, Wiring } from '../graph/values/wiring.js';
import { type Keys, NotCompilable, RUNTIME, call, list, literal } from './code.js';
import { readsVariables, recordedName, templateText } from './light-calls.js';

/** One rule, where it is written. */
export interface Item {
  readonly recipe: Recipe;
  /** Where it is among the rules. */
  readonly guard: Guard;
  readonly modules: readonly (readonly Item[])[];
}

/** The rules of one module that a program can't tell apart, and that link alike. */
export interface Kind {
  readonly number: number;
  readonly signature: string;
  /** Code that tells them from others of the signature. */
  readonly test: string | undefined;
  readonly items: Item[];
  guard: Guard;
  /** The kind that holds it, and in which of its modules. */
  readonly parent: readonly [Kind, number] | undefined;
  modules: readonly (readonly Kind[])[];
  /** An element or a wrapper only adds to a node, so the code takes as many as there are. */
  readonly adds: 'element' | 'wrapper' | undefined;
}

export const nameOf = ({ calls }: Recipe): string => calls[0]!.name;

/** The first statement of a rule that holds no module. */
export const statementOf = (recipe: Recipe): (Partial<BindingStatement> & { entry?: unknown }) | undefined =>
  recipe.modules.length ? undefined : statementsOf(recipe)[0];

/** The kinds round a kind, innermost first, each with the module that leads to it. */
export const ancestorsOf = ({ parent }: Pick<Kind, 'parent'>): (readonly [Kind, number])[] =>
  parent ? [parent, ...ancestorsOf(parent[0])] : [];

export const recipeOf = (kind: Kind): Recipe => kind.items[0]!.recipe;

export const isDropped = (kind: Pick<Kind, 'parent'>): boolean =>
  ancestorsOf(kind).some(([each]) => nameOf(recipeOf(each)) === 'drop');

const itemsOf = (parts: readonly Part[], outer: Guard): Item[] =>
  parts.flatMap(({ recipe, guard: own, modules }) => {
    const guard = and(outer, own);
    return guard ? { recipe, guard, modules: modules.map((each) => itemsOf(each, guard)) } : [];
  });

const allWithin = (items: readonly Item[]): Item[] => items.flatMap((each) => [each, ...allWithin(each.modules.flat())]);

export class Foreseen {
  readonly items: readonly Item[];
  readonly outermost: readonly Kind[];
  readonly all: Kind[] = [];
  readonly byRecipe = new Map<Recipe, Kind[]>();
  /** Whether any rule is one that the linker could take too. */
  hasFullRules = false;
  /** The maps of which an override may replace an entry. */
  private readonly replaced: ReadonlySet<string | undefined>;

  constructor(
    private readonly compiler: Compiler,
    private readonly wiring: Wiring,
    private readonly keys: Keys,
  ) {
    this.items = itemsOf(wiring.parts, true);
    const replacements = allWithin(this.items).flatMap(({ recipe, modules }) => (recipe.replaces ? allWithin(modules[1]!) : []));
    this.replaced = new Set(
      replacements.flatMap(({ recipe }) => (nameOf(recipe) === 'intoMap' ? statementOf(recipe)!.key!.id : [])),
    );
    this.outermost = this.kindsOf(this.items, undefined);
  }

  /** Whether a kind may be missing where `outer` holds. */
  isConditional({ guard }: Pick<Kind, 'guard'>, outer: Guard = true): boolean {
    return guard !== true && !implies(and(this.wiring.possible, outer), guard);
  }

  /** Whether a template takes keys. Others take ids, only to tell their runs apart. */
  takesKeys({ calls: [first] }: Recipe): boolean {
    return !recordedName(this.compiler, first!.node) || readsVariables(this.compiler, first!.node);
  }

  keysFor(template: Recipe, keys: readonly Key[]): string[] {
    return keys.map((key) => (this.takesKeys(template) ? this.keys.object(key) : key.open ? '"?"' : this.keys.id(key)));
  }

  /** What `match` takes. */
  code(kinds = this.outermost): string {
    return list(
      kinds.map((kind) => {
        const { signature, number, test, modules, parent } = kind;
        const recipe = recipeOf(kind);
        const opener =
          nameOf(recipe) === 'forAll' ? call('template', ...this.keysFor(recipe, recipe.calls[0]!.data as Key[])) : undefined;
        const cells = [
          this.isConditional(kind, parent?.[0].guard) ? '1' : undefined,
          test,
          modules.length ? list(modules.map((each) => this.code(each))) : undefined,
          opener,
        ];
        while (cells.length && !cells.at(-1)) cells.pop();
        return list([literal(signature), String(number), ...cells.map((each) => each ?? '0')]);
      }),
    );
  }

  private kindsOf(items: readonly Item[], parent: Kind['parent']): Kind[] {
    const kinds: Kind[] = [];
    const bySignature = new Map<string, Kind[]>();
    for (const item of items) {
      const { recipe, guard } = item;
      const [signature, test] = [this.signatureOf(recipe), this.testOf(recipe, parent)];
      // Two rules that hold modules, and may be there at once, stay apart.
      const takes = (kind: Kind): boolean =>
        kind.test === test &&
        (!recipe.modules.length || !and(kind.guard, guard) || kind.items.some((each) => each.recipe === recipe));
      let kind = bySignature.get(signature)?.find(takes);
      if (!kind) {
        const adds = isDropped({ parent }) || this.mayBeReplaced(recipe, parent) ? undefined : addsOf(recipe);
        kind = { number: this.all.length, signature, test, items: [], guard: false, parent, modules: [], adds };
        for (const each of [this.all, kinds]) each.push(kind);
        append(bySignature, signature, kind);
      }
      kind.items.push(item);
      kind.guard = or(kind.guard, guard);
      if (!this.byRecipe.get(recipe)?.includes(kind)) append(this.byRecipe, recipe, kind);
    }
    for (const kind of kinds)
      kind.modules = recipeOf(kind).modules.map((_, side) =>
        this.kindsOf(
          kind.items.flatMap(({ modules }) => modules[side]!),
          [kind, side],
        ),
      );
    return kinds;
  }

  /** It runs the code that the program will run, on the check's own arguments. */
  private signatureOf(recipe: Recipe): string {
    const [{ name, node, data }, ...methods] = recipe.calls as [Recipe['calls'][number], ...Recipe['calls']];
    const isRecorded = !!recordedName(this.compiler, node);
    this.hasFullRules ||= !isRecorded;
    if (name === 'forAll')
      return isRecorded ? `forAll ${templateText(this.compiler, node, data.length)}` : `full forAll ${data.length}`;
    if (!isRecorded)
      return readFull(
        recipe.make(
          recipe.modules.map(() => []),
          () => false,
        ) as object,
      ).signature;
    const given = name === 'assisted' ? data.slice(0, 1) : data;
    const withoutSites = given.map((each, index) =>
      typeof each === 'string' && (index || name !== 'intoMap') ? undefined : each,
    );
    type Recorder = ReturnType<typeof rule>;
    const apply = (recorder: Recorder, method: Recipe['calls'][number]): Recorder =>
      Reflect.apply(Reflect.get(recorder, method.name) as () => Recorder, recorder, method.data) as Recorder;
    return methods.reduce(apply, rule(...withoutSites, name)).signature;
  }

  /** Whether it is an entry of a map, and may replace another or be replaced. */
  private mayBeReplaced(recipe: Recipe, parent: Kind['parent']): boolean {
    const isOverridden = (): boolean => ancestorsOf({ parent }).some(([each]) => recipeOf(each).replaces);
    return nameOf(recipe) === 'intoMap' && this.replaced.has(statementOf(recipe)!.key!.id) && isOverridden();
  }

  private testOf(recipe: Recipe, parent: Kind['parent']): string | undefined {
    const tests: string[] = [];
    const byValue = recipe.calls.find(({ data }) => typeof data[0] === 'function' && data[1] === null);
    const target = byValue && marked.get(byValue.data[0] as Class<unknown>);
    if (target) tests.push(`rule.value === ${RUNTIME}.marked(${literal(target.description[0].head)}).implementation`);
    const entry = statementOf(recipe)?.entry;
    const mayReplace = this.mayBeReplaced(recipe, parent);
    if (mayReplace && (!isPrimitive(entry) || typeof entry === 'bigint'))
      throw new NotCompilable(
        'An override may replace this entry. Name it with a string or a number that is written out.',
        recipe.node,
      );
    if (mayReplace) tests.push(`rule.args[0] === ${JSON.stringify(entry)}`);
    return tests.length ? `(rule) => ${tests.join(' && ')}` : undefined;
  }
}

function addsOf(recipe: Recipe): Kind['adds'] {
  const name = nameOf(recipe);
  return name === 'intoSet' || name === 'intoMap'
    ? 'element'
    : name === 'decorate' || name === 'decorateEach' || name === 'intercept'
      ? 'wrapper'
      : undefined;
}
