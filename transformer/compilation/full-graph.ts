// Writes a graph as code that makes its nodes, for the runtime's scopes and lifecycle to work on.
import { admits, required } from '../../runtime/composition/optional.js';
import { type Meaning, meanings } from '../../runtime/extensions/usage.js';
import { wrapped } from '../../runtime/extensions/wrappers.js';
import { type Dependency, type Node, askerOf } from '../../runtime/graph/model.js';
import type { TaggedPlan } from '../../runtime/graph/plans.js';
import { type Key, isKey } from '../../runtime/keys/key.js';
import { append, remember } from '../../runtime/maps.js';
import { Singleton } from '../../runtime/scopes/scope.js';
import { reachable } from '../analysis/reachable.js';
import { recipeAt } from '../graph/link/real-rules.js';
import { type Recipe, idOf } from '../graph/values/model.js';
import { NotCompilable, RUNTIME, call, list, literal, makerOf, record } from './code.js';
import { type Kind, ancestorsOf, isDropped, nameOf, recipeOf, statementOf } from './foreseen.js';
import { GraphWriter, classIn, takesScope } from './graph-writer.js';
import type { Root, Spot } from './lookups.js';
import { type Creation, type Scenario, holderOf } from './scenarios.js';
import { rulesOfKind } from './variants.js';

const COLLECTIONS = { array: 'asArray', set: 'asSet', map: 'asMap', 'map of sets': 'asMapOfSets' };

/** Each run of items that `nameOf` says are alike. */
function runsOf<T>(items: readonly T[], nameOf: (item: T) => unknown): T[][] {
  const runs: T[][] = [];
  for (const item of items)
    if (runs.length && nameOf(runs.at(-1)![0]!) === nameOf(item)) runs.at(-1)!.push(item);
    else runs.push([item]);
  return runs;
}

/** A node within its wrappers, then each of those, innermost first. */
const unwrapped = (node: Node): Node[] => [...reachable([node], (each) => [wrapped.get(each) ?? []].flat())].reverse();

export class FullGraph extends GraphWriter {
  /** Whether the user's code may see any node's key. If not, an id stands for each. */
  showsKeys = false;
  /** Whether any node gives an `Injector`. */
  givesInjector = false;
  private readonly statements = new Map<Creation, string[]>();
  private readonly layers = new Map<Spot, string>();
  private readonly fields = new Map<Creation, [string, string][]>();
  private readonly rootsByScenario = new Map<Scenario, Map<string, Root>>();

  /** Works out one member of a family. A child adds nodes to its parents, so the code comes last. */
  add(creation: Creation): void {
    const spot = this.lookups.rootOf(creation);
    this.intercept(spot);
    const roots = [...this.rootsOf(creation)]
      .map(([name, root]) => this.root(creation, name, root))
      .filter((each) => each !== '0');
    const supplies = this.suppliesOf(creation);
    this.fields.set(creation, [
      ['roots', list(roots)],
      ...this.served(spot),
      ...(supplies.length ? [['supplies', list(supplies)] satisfies [string, string]] : []),
    ]);
    this.finish();
  }

  /** The function that makes the graph of a creation. `more` are further fields of that. */
  code(creation: Creation, more: readonly [string, string][]): string {
    const { depth } = creation;
    const statements = (this.statements.get(creation) ?? []).map((each) => `${each};\n`).join('');
    return `(l${depth}, r${depth}) => {\n${this.expectations(creation)}${statements}return ${record([...this.fields.get(creation)!, ...more])};\n}`;
  }

  protected edgeTo(from: Creation, outermost: Node, dependency: Pick<Dependency, 'key'>, given: string | undefined): string {
    const [node, ...wrappers] = unwrapped(outermost) as [Node, ...Node[]];
    const inner = this.unwrappedEdge(from, node, given);
    const code = wrappers.length ? call('wrapped', inner, ...this.wrapperKinds(from, wrappers)) : inner;
    if (!this.mayBeUnloaded(node, dependency)) return code;
    const absent = call(
      'builtIn',
      this.layer(this.lookups.rootOf(from)),
      this.key(dependency.key),
      call('value', absenceOf(dependency.key)),
    );
    return `(asker) => (${call('loaded', literal(node.key.head))} ? ${code} : ${absent})(asker)`;
  }

  private unwrappedEdge(from: Creation, node: Node, given: string | undefined): string {
    const { key, plan, origin } = node;
    const spot = this.lookups.spotOf(from, node.layer);
    const meaning = meanings.get(node);
    const once = (code: string): string => call('once', `() => ${code}`);
    const withPlan = (code: string): string => call('node', this.layer(spot), this.key(key), code);
    if (meaning && 'elements' in meaning) return this.shared(spot, 'n', this.collection(spot, key, meaning));
    if (plan.fault) return once(withPlan(call('faulty', literal(plan.fault[0]), literal(plan.fault[1]))));
    if (meaning?.kind === 'collect')
      return this.shared(
        spot,
        'n',
        once(withPlan(call('collected', list(meaning.keys.map((each) => this.keys.object(each))), list(this.needs(spot, node))))),
      );
    if (origin === 'built-in') return call('builtIn', this.layer(spot), this.key(key), this.builtIn(spot, node));
    if (origin === 'just-in-time' && plan.constructs && !plan.constructs.options)
      return once(withPlan(this.plan(spot, node, given)));

    const recipe = recipeAt(node.site);
    const found = recipe && this.lookups.rulesOf(spot, recipe, this.lookups.kindsOf(spot, recipe));
    const isServers = !!recipe && nameOf(recipe) === 'serverRules';
    const rules = !isServers ? found : plan.kind === 'supplied' ? call('ofRequest', found) : undefined;
    const write = (): string =>
      rules
        ? once(`{ const rule = ${call('the', rules)}; return ${this.node(spot, node)}; }`)
        : once(withPlan(this.plan(spot, node, undefined)));
    return this.declare(spot.creation, 'n', [idOf(spot), key.id, found].join(' '), write);
  }

  /** The node of a binding or an element, where `rule` is its rule. */
  private node(spot: Spot, node: Node): string {
    return call(
      'node',
      this.layer(spot),
      this.key(node.key),
      this.plan(spot, node, 'rule.value'),
      'rule',
      takesScope(node) ? undefined : 'false',
    );
  }

  /** `value` is the code for the class, the factory or the value that a rule has. */
  private plan(spot: Spot, node: Node, value: string | undefined): string {
    const plan = node.plan as TaggedPlan;
    const meaning = meanings.get(node);
    if (meaning?.kind === 'assisted') {
      const product = this.plan(spot, plan.dependencies[0]!.node!, value);
      return call('assisted', this.layer(spot), JSON.stringify(meaning.method), `(argument) => ${product}`);
    }
    const needs = this.needs(spot, node, classIn(node, value));
    switch (plan.kind) {
      case 'construct':
        return this.construct(node, plan, value, needs);
      case 'call':
        return call('call', value, list(needs), plan.awaited ? 'true' : undefined);
      case 'value':
        return call('value', value);
      case 'supplied':
        return call('supplied', this.key(plan.key), 'rule.settings.scope');
      case 'link':
      case 'ask':
        return call(plan.kind, needs[0]);
      default:
        throw new NotCompilable(`The rule for ${node.key} needs the linker.`, recipeAt(node.site)?.node);
    }
  }

  private construct(
    node: Node,
    plan: TaggedPlan & { kind: 'construct' },
    value: string | undefined,
    needs: readonly string[],
  ): string {
    const { arity, methods, generic, hooks } = plan;
    const { options, description } = this.targetOf(node)!;
    const [key, , , bases = []] = description;
    const [parameters, body] = makerOf(arity);
    const passed = bases
      .filter(({ length }) => length > 1)
      .map(([head, ...args]) => list([literal(head), ...args.map((each) => (each ? this.keys.object(each) : 'null'))]));
    const described = [
      node.scope === Singleton ? '0' : `(${parameters.join(', ')}) => { ${body} }`,
      generic ? list(passed) : '0',
      node.scope.opens ? '(o, a, b) => o[a] || o[b]' : '0',
    ];
    while (described.at(-1) === '0') described.pop();
    const details = Object.entries({
      marked: options && call('marked', literal(key.head)),
      described: described.length > 0 && list(described),
      arity: arity < needs.length && String(arity),
      methods: methods.length > 0 && JSON.stringify(methods),
      hooks: hooks !== options && `${RUNTIME}.markedHooks`,
      generic: generic && 'true',
    }).filter((entry): entry is [string, string] => !!entry[1]);
    return call(
      'construct',
      generic ? this.keys.object(key) : this.key(key),
      value ?? '0',
      list(needs),
      details.length ? record(details) : undefined,
    );
  }

  private needs(spot: Spot, node: Node, given?: string): string[] {
    const inner = wrapped.get(node);
    return node.plan.dependencies.map((dependency) => {
      const { key, name = '', mode, node: fixed } = dependency;
      const meaning = fixed && meanings.get(fixed);
      if (meaning?.kind === 'argument') return `argument(${meaning.position})`;
      if (inner && fixed)
        return fixed === inner
          ? call('takes', 'inner', literal(name), mode === 'inject' ? this.keyObject(key) : undefined)
          : call('takesLate', 'inner', this.layer(spot), mode === 'inject' ? this.keyObject(key) : undefined);
      const edge = fixed
        ? this.edgeTo(spot.creation, fixed, dependency, undefined)
        : this.lookUp(spot, dependency, askerOf(node, dependency), given);
      if (mode === 'inject') return list([edge, literal(name), this.keyObject(key), '"inject"']);
      return this.showsKeys ? list([edge, literal(name), this.keyObject(key)]) : edge;
    });
  }

  private builtIn(spot: Spot, node: Node): string {
    const plan = node.plan as TaggedPlan;
    const [need] = this.needs(spot, node);
    this.givesInjector ||= plan.kind === 'injector';
    switch (plan.kind) {
      case 'pass':
        return call('handOver', literal(plan.dependencies[0]!.mode!), need);
      case 'value':
        return call('value', isKey(plan.value) ? this.keys.object(plan.value) : String(plan.value));
      case 'injector':
      case 'lifetime':
        return call('ofLayer', literal(plan.kind), this.layer(spot));
      case 'point':
        return call('point', this.keys.object(node.key));
      default:
        return admits(node.key, null) && admits(node.key, undefined)
          ? call('link', need)
          : call('nullish', need, absenceOf(node.key));
    }
  }

  /** For each kind of rule that a node may come from, the name of what `write` gives. */
  private kindsFor(from: Creation, node: Node, write: (spot: Spot) => string): [name: string, Kind][] {
    const spot = this.lookups.spotOf(from, node.layer);
    const home = this.lookups.spotOf(from, node.home);
    const recipe = recipeAt(node.site)!;
    const kinds = this.lookups.kindsOf(spot, recipe);
    if (kinds.length > 1 && spot.creation.foreseen.all.some((each) => nameOf(recipeOf(each)) === 'drop' && !each.modules.length))
      throw new NotCompilable('This rule is in two places, of which a drop may empty one. Write a rule for each.', recipe.node);
    return kinds.map((kind) => {
      const rules = this.lookups.rulesOf(spot, recipe, [kind]);
      const name = [idOf(spot), idOf(home), node.key.id, rules].join(' ');
      return [this.declare(home.creation, 'k', name, () => call('kind', `() => ${rules}`, write(spot))), kind];
    });
  }

  /** The kinds of these wrappers, in a list for each layer that has any. */
  private wrapperKinds(from: Creation, wrappers: readonly Node[]): string[] {
    const write =
      (node: Node) =>
      (spot: Spot): string =>
        `(rule, inner) => ${call('wrapper', this.layer(spot), this.layer(this.lookups.spotOf(from, node.home)), this.plan(spot, node, 'rule.value'), 'rule', 'inner')}`;
    return runsOf(wrappers, ({ layer }) => layer).map((run) =>
      list([...new Set(run.flatMap((node) => this.kindsFor(from, node, write(node)).map(([name]) => name)))]),
    );
  }

  private collection(
    spot: Spot,
    key: Key,
    { kind, lazy, permitDuplicates, elements }: Extract<Meaning, { lazy: boolean }>,
  ): string {
    const from = spot.creation;
    const codeOf = ([node, ...wrappers]: Node[]): string[] =>
      this.kindsFor(from, node!, (own) => `(rule) => ${this.node(own, node!)}`).map(([name, own]) => {
        const replaced = this.replacedBy(this.lookups.spotOf(from, node!.layer).creation, own);
        return list([
          name,
          ...(wrappers.length || replaced ? [list(this.wrapperKinds(from, wrappers))] : []),
          ...(replaced ? [`() => ${replaced}`] : []),
        ]);
      });
    const layers = runsOf(elements().map(unwrapped), ([node]) => node!.layer).map((run) =>
      list([...new Set(run.flatMap(codeOf))]),
    );
    return call(
      'collection',
      this.layer(spot),
      this.key(key),
      `${RUNTIME}.${COLLECTIONS[kind]}`,
      String(lazy),
      String(permitDuplicates),
      ...layers,
    );
  }

  /** The code for the entry whose place this one takes, if it may replace any. */
  private replacedBy(creation: Creation, kind: Kind): string {
    const overrides = ancestorsOf(kind).flatMap(([each, side]) => (side === 1 ? each : []));
    const own = statementOf(recipeOf(kind))!;
    const isReplaced = (other: Kind): boolean => {
      const { key, entry, extension } = statementOf(recipeOf(other)) ?? {};
      return (
        extension === own.extension &&
        key === own.key &&
        entry === own.entry &&
        ancestorsOf(other).some(([each, side]) => !side && overrides.includes(each))
      );
    };
    return kind.adds || !overrides.length
      ? ''
      : creation.foreseen.all
          .filter(isReplaced)
          .map((each) => rulesOfKind(creation, each))
          .join(' || ');
  }

  private root(creation: Creation, name: string, { spot, dependency, cause }: Root): string {
    const recipe = recipeAt(cause?.site);
    const own = recipe && creation.foreseen.byRecipe.get(recipe)?.filter((kind) => creation.foreseen.isConditional(kind));
    const edge = this.lookups.choose(
      this.lookups.rootOf(creation),
      [dependency.key, ...(cause ? [cause.key] : [])],
      (_, scenario) => {
        const root = remember(this.rootsByScenario, scenario, () => this.lookups.rootsIn(creation, scenario)).get(name);
        const node = this.nodeOfRoot(root, (each) => each.layerIn(scenario));
        const given =
          root?.dependency.target &&
          recipe &&
          `${call('the', this.lookups.rulesOf(spot, recipe, this.lookups.kindsOf(spot, recipe)))}.value`;
        return node && (given || !root!.dependency.target || node.origin !== 'just-in-time' || node.plan.constructs?.options)
          ? this.edgeTo(creation, node, dependency, given)
          : '0';
      },
    );
    return own?.length && edge !== '0' ? `(${own.map((kind) => rulesOfKind(creation, kind)).join(' || ')}) && ${edge}` : edge;
  }

  private served(spot: Spot): [string, string][] {
    const asked = new Set(this.asksAt(spot).flatMap(({ entry, key }) => (entry === 'has' ? key : [])));
    const isThere = (node: Node | undefined): string =>
      !this.compiler.loadsTypeImports && node?.origin === 'just-in-time' && node.plan.constructs
        ? `!!${call('loaded', literal(node.key.head))}`
        : 'true';
    const has = [...asked].map((key): [string, string] => [key.id, this.lookups.has(spot, key, isThere)]);
    return [['keys', record(this.servedAt(spot))], ...(has.length ? [['has', record(has)] satisfies [string, string]] : [])];
  }

  private intercept(spot: Spot): void {
    const { creation } = spot;
    const kinds = creation.foreseen.all.filter(
      (kind) => nameOf(recipeOf(kind)) === 'intercept' && !isDropped(kind) && holderOf(kind) === spot.kind,
    );
    const codeOf = (kind: Kind, recipe: Recipe): string => {
      const [dependency] = statementOf(recipe)!.plan!.dependencies;
      const need = list([
        this.lookUp(spot, dependency!, undefined, 'rule.value'),
        '""',
        this.keys.object(required(dependency!.key)),
      ]);
      return `{ rules: () => ${this.lookups.rulesOf(spot, recipe, [kind])}, need: (rule) => ${need} }`;
    };
    if (kinds.length)
      append(
        this.statements,
        creation,
        call('intercept', this.layer(spot), ...kinds.map((kind) => codeOf(kind, recipeOf(kind)))),
      );
  }

  private layer(spot: Spot): string {
    const { creation, outer } = spot;
    if (!outer) return `l${creation.depth}`;
    if (this.layers.has(spot)) return this.layers.get(spot)!;
    const around = this.layer(outer);
    const name = `l${creation.depth}_${this.layers.size}`;
    this.layers.set(spot, name);
    const served = this.declare(creation, 's', idOf(spot), () => `() => (${record(this.served(spot))})`);
    append(this.statements, creation, `const ${name} = ${call('layerIn', around, `() => ${served}()`)}`);
    this.intercept(spot);
    return name;
  }

  /** Declares a constant once for each `name`, and gives what it is called. Its code must not run any other constant's at once. */
  private declare(creation: Creation, prefix: string, name: string, write: () => string): string {
    return `${prefix}${this.define(`${prefix} ${name}`, (number) => {
      const code = write();
      append(this.statements, creation, `const ${prefix}${number} = ${code}`);
    })}`;
  }

  /** The same, for code that names other constants. */
  private shared(spot: Spot, prefix: string, code: string): string {
    return this.declare(spot.creation, prefix, `${idOf(spot)} ${code}`, () => call('once', `() => ${code}()`));
  }

  private key(key: Key): string {
    return this.showsKeys ? this.keys.object(key) : this.keys.id(key);
  }

  private keyObject(key: Key): string {
    return this.showsKeys ? this.keys.object(key) : call('key', this.keys.id(key));
  }
}

const absenceOf = (key: Key): string => (admits(key, undefined) ? 'undefined' : 'null');
