// Reads the calls of typekey's own functions. Each rule keeps a recipe, so that linking can call the real function.
import type * as ts from 'typescript';
import { fromNest } from '../../../adapters/nest-rule.js';
import { suppliedRules } from '../../../adapters/supplied-rules.js';
import { intern } from '../../../runtime/composition/intern.js';
import { required } from '../../../runtime/composition/optional.js';
import type { ArgumentKind, Usage } from '../../../runtime/extensions/usage.js';
import { marked } from '../../../runtime/graph/catalog.js';
import type { Class } from '../../../runtime/graph/descriptions.js';
import type { ConstraintsOf } from '../../../runtime/graph/markers.js';
import * as runtime from '../../../runtime/index.js';
import { INJECTOR } from '../../../runtime/keys/built-in.js';
import { type Key, isKey } from '../../../runtime/keys/key.js';
import { flatten } from '../../../runtime/linking/statements.js';
import { templateRule } from '../../../runtime/linking/templates.js';
import { remember } from '../../../runtime/maps.js';
import { defineRule } from '../../../runtime/rules/rule.js';
import { referent } from '../../analysis/symbols.js';
import { flatMap, flatMapAll } from '../choice.js';
import { type ClassNode, findAll } from '../source/members.js';
import { unlessChanged } from './arrays.js';
import { callClosure, fixedItemsOf } from './calls.js';
import { truthOf } from './conditions.js';
import { hasTypeParameter, orUnknown } from './descriptions.js';
import { pickedInjector } from './injectors.js';
import { Instance } from './instances.js';
import {
  Closure,
  type Doubt,
  type Frame,
  HeldInjector,
  type Invocation,
  List,
  Made,
  Members,
  Native,
  Real,
  type Recipe,
  Rule,
  type Single,
  Unknown,
  type Value,
  idOf,
  isPrimitive,
  realOf,
  unknownOf,
} from './model.js';
import { memberOf } from './objects.js';

type Callable = (...args: any[]) => unknown;

/** A function that is never called. */
export const idle = (): undefined => undefined;

export const emptyClass = (name: string, base: Class<unknown> = Object): Class<unknown> =>
  Object.defineProperty(class extends (base as Class<object>) {}, 'name', { value: name });

/** The dummies of classes that are known only by their declarations, which do not show a mark. */
export const declaredOnly = new WeakSet<object>();

/** The class that each dummy stands for, and the frame in which that was evaluated. */
export const classOfDummy = new WeakMap<object, readonly [ClassNode, Frame]>();

/** Keys and descriptions, as the runtime takes them. It throws any part that is unknown. */
export function dataOf(value: Value, at: ts.Node): unknown {
  const items = fixedItemsOf(value);
  if (items) return items.map((each) => dataOf(each, at));
  if (value instanceof Real || value instanceof Closure) return realOf(value) ?? idle;
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- `orUnknown` gives it as a value.
  if (!isPrimitive(value)) throw unknownOf(value as Single, at);
  return value;
}

/** Keys, and arrays and objects of them, as values. */
function valueOfData(data: unknown): Value {
  if (Array.isArray(data)) return new List(data.map(valueOfData));
  if (isKey(data)) return Real.of(data);
  if (isPrimitive(data)) return data;
  const fields = new Map(Object.entries(data).map(([name, field]) => [name, valueOfData(field)]));
  return new Members((name) => fields.get(name), [...fields.keys()]);
}

/** A value as a part of a rule's content. The places within descriptions are left out. */
const contentOf = (data: unknown): string =>
  Array.isArray(data) ? `[${data.map(contentOf).join()}]` : typeof data === 'string' && /:\d+$/.test(data) ? '' : idOf(data);

/** Whether a factory may ask for more than its parameters: it calls `inject`, or a function of the project that may. */
function mayInject({ node, frame: { compiler } }: Closure): boolean {
  const isForeign = ({ expression }: ts.CallExpression): boolean => {
    const symbol = referent(compiler, expression);
    return symbol?.name !== 'inject' && !!symbol?.declarations?.[0]?.getSourceFile().isDeclarationFile;
  };
  const isCall = (each: ts.Node): each is ts.CallExpression => compiler.ts.isCallOrNewExpression(each);
  return !findAll(compiler, node, isCall).every(isForeign);
}

/** Stands among the arguments for the next of a recipe's modules. */
const MODULE = Symbol();

/** The arguments of one call, as the runtime is to get them. */
class Arguments {
  readonly data: unknown[] = [];
  readonly doubts: Doubt[] = [];
  factory: Closure | undefined;
  unknownEntry: Unknown | undefined;

  constructor(
    private readonly node: ts.CallExpression,
    kinds: readonly ArgumentKind[],
    values: readonly Single[],
  ) {
    for (const kind of kinds) this.data.push(...this.convert(kind, values[this.data.length], values[this.data.length + 1]));
    this.data.push(...values.slice(this.data.length).map((each) => dataOf(each, node)));
  }

  private convert(kind: ArgumentKind, value: Single, next: Single): unknown[] {
    const at = this.node.arguments[this.data.length] ?? this.node;
    const doubt = (cures: Doubt['cures'], unknown = unknownOf(value, at)): unknown => this.doubts.push({ unknown, cures });
    if (typeof kind === 'object') return [{ [kind.flag]: value }];
    switch (kind) {
      case 'factory':
        if (value instanceof Closure) this.factory = value;
        return [idle];
      case 'code':
        return [idle];
      case 'position':
        return [0];
      case 'module':
      case 'module or key':
      case 'private module':
      case 'replacements':
        return [MODULE];
      case 'object':
        return [value instanceof Instance ? value.dummy : (doubt('nothing'), {})];
      case 'scope':
        return [realOf(value) ?? (doubt('details'), runtime.RequestScope)];
      case 'entry':
        return [isPrimitive(value) ? value : (realOf(value) ?? (this.unknownEntry = unknownOf(value, at)))];
      case 'keys or nothing':
        return [value instanceof List ? dataOf(value, at) : undefined];
      case 'provider of any key':
        doubt('hooks', new Unknown(this.node, 'on-missing'));
        return [(key: Key) => runtime.bind(key).toValue(undefined)];
      case 'class':
      case 'class or key': {
        const [real, description] = [realOf(value), dataOf(next, at)];
        const isDeclared = typeof real === 'function' && declaredOnly.has(real) && !marked.has(real);
        if (isKey(real) || (description !== undefined && (isPrimitive(value) || (real && !isDeclared))))
          return [real ?? value, description];
        // It is described where the rule names it. If it is marked after all, its scope may carry the binding's hooks.
        if (Array.isArray(description) && description[1])
          return [(doubt('hooks', new Unknown(at, 'described')), real ?? emptyClass('')), description];
        if (kind === 'class or key') return [dataOf(unknownOf(value, at), at)];
        doubt('details');
        return [emptyClass(''), [intern('class', 'typekey#unknown', '(unknown)'), []]];
      }
    }
  }
}

const takesModule = (kind: ArgumentKind | undefined): boolean =>
  kind === 'module' || kind === 'private module' || kind === 'replacements';

/** What `use` gives for each combination of the values that matter among a call's arguments. */
function withArguments(call: Invocation, kinds: readonly ArgumentKind[], use: (given: Arguments) => Value): Value {
  const { node, args } = call;
  const values = Array.from({ length: Math.max(args.length, kinds.length) }, (_, index): Value => {
    const [kind, read] = [kinds[index], args[index]];
    if (typeof kind === 'object') return truthOf(optionOf(call, read?.(), kind.flag), node);
    return kind === 'code' || kind === 'position' || takesModule(kind) ? undefined : read?.();
  });
  return flatMapAll<Single, Single>(values, (taken) => orUnknown(node, () => use(new Arguments(node, kinds, taken))));
}

/** `options?.[name]` */
export const optionOf = ({ frame, node }: Pick<Invocation, 'frame'> & { node: ts.Node }, options: Value, name: string): Value =>
  flatMap(options, (each) => (each === undefined ? each : memberOf(frame, each, name, node)));

/** The methods of `Unbound` and `Binding`. */
const BINDING_METHODS: NonNullable<Usage['methods']> = {
  to: ['class'],
  toConstructor: ['class'],
  toProvider: ['class'],
  toValue: ['code'],
  toFactory: ['factory'],
  toAsyncFactory: ['factory'],
  onStart: ['code'],
  onStop: ['code'],
  in: ['scope'],
  suppliedBy: ['scope'],
  order: ['position'],
  eager: [],
  asDefault: [],
  for: [],
};

/** A function that makes a rule; or, with `base`, a method of that rule. */
function ruleMaker(fn: Callable | string, kinds: readonly ArgumentKind[] = [], methods = BINDING_METHODS, base?: Recipe): Native {
  if (kinds[0] === 'module or key')
    return new Native((call) =>
      flatMap(call.args[0]?.(), (first) =>
        ruleMaker(fn, isKey(realOf(first)) ? [] : ['module']).call({ ...call, args: [() => first, ...call.args.slice(1)] }),
      ),
    );
  return new Native((call) =>
    withArguments(call, kinds, ({ data, doubts, factory, unknownEntry }) => {
      if (data.flat(4).some((each) => isKey(each) && hasTypeParameter(each))) return new Unknown(call.node, 'type-parameter');
      const isAsking =
        factory && (data.flat(2).some((each) => isKey(each) && required(each).head === INJECTOR) || mayInject(factory));
      const recipe: Recipe = {
        node: call.node,
        calls: [...(base?.calls ?? []), { name: typeof fn === 'string' ? fn : fn.name, node: call.node, data }],
        content: `${base?.content ?? ''}${idOf(fn)}${contentOf(data.map((each) => (each === MODULE ? 0 : isFlag(each) ? Object.values(each) : each)))}${isAsking ? idOf(factory) : ''}`,
        doubts: [...(base?.doubts ?? []), ...doubts],
        modules: kinds.flatMap((kind, index) => (takesModule(kind) ? [call.args[index]?.()] : [])),
        nests: kinds.includes('private module'),
        replaces: kinds.includes('replacements'),
        changesAnyKey: (fn as { usage?: Usage }).usage?.changesAnyKey,
        madeBy: base ? base.madeBy : call.frame.calledAt,
        unknownEntry: unknownEntry ?? base?.unknownEntry,
        factory: factory ?? base?.factory,
        make(modules, realise) {
          const left = [...modules];
          const args = data.map((each) => (each === MODULE ? left.shift() : each));
          return typeof fn === 'string' ? (base!.make([], realise) as Record<string, Callable>)[fn]!(...args) : fn(...args);
        },
      };
      return new Rule(recipe, (name) =>
        Object.hasOwn(methods, name) ? ruleMaker(name, methods[name], BINDING_METHODS, recipe) : undefined,
      );
    }),
  );
}

const isFlag = (data: unknown): data is object =>
  Object(data) === data && Object.getPrototypeOf(data) === Object.prototype && !('name' in (data as object));

/** A function whose result is no rule, and so can be had at once. */
export const calling = (fn: Callable, kinds: readonly ArgumentKind[] = []): Native =>
  new Native((call) =>
    withArguments(call, kinds, ({ data }) => {
      const result = fn(...data);
      return isPrimitive(result) || Array.isArray(result) ? valueOfData(result) : Real.of(result);
    }),
  );

const forAll = new Native((call) =>
  flatMap(call.args[0]?.(), (template) => {
    if (!(template instanceof Closure)) return unknownOf(template, call.node);
    return withArguments(call, ['code'], ({ data }) => {
      const rest = data.slice(1) as [names: string[], site?: string, varyingAt?: string, constraints?: ConstraintsOf];
      const runs = new Map<string, Value>();
      const run = (keys: readonly Key[]): Value =>
        remember(
          runs,
          keys.map(idOf).join(),
          () =>
            new List([
              callClosure(
                template,
                keys.map((key) => () => Real.of(key)),
                keys,
              ),
            ]),
        );
      const modules: Value[] = [];
      const calls: Recipe['calls'][number][] = [];
      templateRule(
        (variables) => {
          modules.push(run(variables));
          calls.push({ name: 'forAll', node: call.node, data: variables });
          return [];
        },
        ...rest,
      );
      const make: Recipe['make'] = (_modules, realise) =>
        templateRule((keys) => flatten(realise(run(keys), keys), rest[1]), ...rest);
      return new Rule({ node: call.node, calls, content: idOf(run), doubts: [], modules, make }, idle);
    });
  }),
);

/** A server adapter's rules. The last argument is the site. */
const serverRules = ruleMaker(function serverRules(...args: unknown[]) {
  const site = args.pop() as string;
  return suppliedRules('', args as Key[], site);
});

/** Marks where a user's extension is, and does nothing else. */
const extensionMark = ruleMaker(function extension() {
  return defineRule([]);
});

/** The functions of the core and of the adapters. Each extension says for itself what its arguments are. */
const CORE: Readonly<Record<string, Native>> = {
  createInjector: new Native((call) =>
    flatMap(
      truthOf(optionOf(call, call.args[1]?.(), 'explicitBindings'), call.node),
      (isExplicit) => new HeldInjector(new Made(call.node, call.args[0]?.(), undefined, isExplicit as boolean), []),
    ),
  ),
  scopeOf: new Native((call) => flatMap(pickedInjector(call), ({ target }) => new HeldInjector(target, undefined))),
  forAll,
  bind: ruleMaker(runtime.bind, ['class or key']),
  provide: ruleMaker(runtime.provide, ['factory']),
  fromNest: ruleMaker(fromNest, ['code']),
  fastifyRules: serverRules,
  expressRules: serverRules,
  honoRules: serverRules,
  supply: calling(runtime.supply, ['code']),
  keyOf: calling(runtime.keyOf),
  keyOfClass: calling(runtime.keyOfClass),
  matches: calling(runtime.matches),
  customScope: calling((name: string) => runtime.customScope(name, (_key, create) => create), ['entry', 'code']),
  defineScope: new Native((call) =>
    calling((name: string, within?: runtime.Scope) => runtime.defineScope(name, { within })).call({
      ...call,
      args: [call.args[0]!, () => optionOf(call, call.args[1]?.(), 'within')],
    }),
  ),
  // A user's extension is code, which the check never runs. It reads the rules that the author gave in its place.
  defineRule: new Native((call) =>
    flatMap(call.args[1]?.(), (equivalent) =>
      equivalent instanceof Closure
        ? new List([extensionMark.call({ ...call, args: [] }), callClosure(equivalent, [])])
        : new Unknown(call.node, 'extension'),
    ),
  ),
};

/** What one of typekey's entries exports under `name`. */
export function apiExport(name: string, at: ts.Node): Value {
  if (Object.hasOwn(CORE, name)) return CORE[name];
  const value = (runtime as Record<string, unknown>)[name];
  if (typeof value === 'object') return Real.of(value);
  const usage = typeof value === 'function' && 'usage' in value ? (value.usage as Usage) : undefined;
  if (!usage) return new Unknown(at, 'extension');
  if (!usage.returnsArray) return ruleMaker(value as Callable, usage.arguments, usage.methods);
  return new Native((call) => unlessChanged(call.frame, call.node, () => calling(value as Callable, usage.arguments).call(call)));
}
