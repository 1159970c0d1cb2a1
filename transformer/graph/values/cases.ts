// The second step: what each entry of the census asks, and of which injector. There is one case for each way in which the
// callers differ, however many paths of calls lead to it.
import type * as ts from 'typescript';
import { InjectionError } from '../../../runtime/errors.js';
import { bodiesOf, injectedMethods } from '../../../runtime/graph/class-plan.js';
import type { Injection } from '../../../runtime/graph/descriptions.js';
import type { Key } from '../../../runtime/keys/key.js';
import { remember } from '../../../runtime/maps.js';
import { RequestScope } from '../../../runtime/scopes/scope.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { Refusal } from '../../analysis/reasons.js';
import { contains } from '../../analysis/symbols.js';
import { symbolOfClass } from '../../analysis/variables.js';
import { borrowerOf, lookalikeCalls } from '../census/conversions.js';
import type { Entry } from '../census/entries.js';
import {
  type Choice,
  type Guard,
  NEVER,
  TooComplex,
  alternativesOf,
  and,
  flatMap,
  isBranch,
  valuesOf,
  when,
  where,
} from '../choice.js';
import { librariesOf } from '../source/library-program.js';
import { argumentsOf, awaited } from './calls.js';
import { defined } from './conditions.js';
import { injectingAt, providedTo, renderedAt } from './contexts.js';
import { heldOf, pickedInjector, requestedKey } from './injectors.js';
import { Instance } from './instances.js';
import { readPublished } from './libraries.js';
import { codeOfValue, keysAskedBy } from './library-requests.js';
import {
  type Callers,
  Closure,
  type Frame,
  HeldInjector,
  type Lazy,
  Made,
  type Opened,
  Unknown,
  type Value,
  anyTurn,
  callersIn,
  mostValuesFrom,
  realOf,
  unknownOf,
} from './model.js';
import { rootFrameOf } from './reader.js';
import { type Settle, type Source, type Wiring, Wirings } from './wiring.js';

type Keys = readonly Key[] | Unknown;

/** One thing that an entry may do. */
export interface Request {
  /** Under which of the program's conditions. */
  readonly guard: Guard;
  /** Nothing, where `inject` surely has no injector. */
  readonly injector: Source | undefined;
  /** The scopes that are open, if those are known. */
  readonly scopes: readonly Opened[] | undefined;
  /** None, for a creation. */
  readonly keys: Keys;
  /** With `loadTypeImports` off, the files that have surely run by then: the entry's, and that of the caller who names the type. */
  readonly after?: readonly ts.SourceFile[];
}

export interface Case {
  /** For which callers. */
  readonly callers: Guard;
  readonly requests: readonly Request[];
}

export interface Cases {
  readonly all: readonly Case[];
  /** The functions whose callers name the type that is asked for. */
  readonly naming: ReadonlySet<Callers>;
}

const MOST_CALLS = 50_000;

/** What `read` gives for each way in which the callers make it differ. */
function byCallers<T>(read: (settle: Settle) => T): [callers: Guard, result: T][] {
  const pending: Guard[] = [true];
  const results: [Guard, T][] = [];
  const known = new Map<unknown, Guard>();
  const met = new Set<Callers>();
  for (const start of pending) {
    let callers = start;
    const result = read(<V>(choice: Choice<V>): Choice<V> => {
      if (!isBranch(choice) || !choice.condition.comesFirst) return choice;
      const real = remember(known, choice, () => {
        const own = [...callersIn(choice)];
        for (const each of own) met.add(each);
        return and(...own.map(({ current }) => where(current)));
      });
      const [first, ...others] = alternativesOf(
        when(and(callers, real), choice, NEVER),
        ({ condition }) => !condition.comesFirst,
      );
      for (const [, guard] of others) pending.push(guard);
      callers = first?.[1] ?? false;
      return first ? first[0] : NEVER;
    });
    if (pending.length > mostValuesFrom(met)) throw new TooComplex();
    if (callers) results.push([callers, result]);
  }
  return results;
}

const keysOfParameters = (value: Value, at: ts.Node): Choice<Keys> =>
  flatMap(value, (each): Keys => (realOf(each) as readonly Injection[] | undefined)?.map(([key]) => key) ?? unknownOf(each, at));

/** What an object's own code asks for: its `@injected()` methods, or else its `inject` calls. */
function keysOfObject(value: Value, at: ts.Node, ofMethods: boolean): Choice<Keys> {
  return flatMap(value, (each): Keys => {
    if (!(each instanceof Instance)) return unknownOf(each, at);
    const bodies = bodiesOf(each.dummy);
    const keys = ofMethods
      ? injectedMethods(bodies)[0].map(({ key }) => key)
      : bodies.flatMap((body) => body[1].map(([key]) => key));
    return keys.some(({ open }) => open) ? new Unknown(at, 'type-parameter') : keys;
  });
}

const keyOfCall = (args: readonly Lazy[] | Unknown, at: ts.Node): Choice<Keys> =>
  args instanceof Unknown ? args : flatMap(requestedKey(args, at), (key): Keys => (key instanceof Unknown ? key : [key]));

/** A server's handler: it is given the framework's own objects, and the function that passes a request on, if it takes that. */
function readHandler(root: Frame, node: ts.CallExpression, args: readonly Lazy[]): [Value, Choice<Keys>] {
  const names = root.compiler.checker.getResolvedSignature(node)!.parameters.map(({ name }) => name);
  const own = args.map((each, index) => (index > 2 ? (realOf(each()) as Key) : undefined));
  const next = own[names.indexOf('next')];
  const supplied = own.filter((key): key is Key => !!key && key !== next);
  const picked = pickedInjector({ node, frame: root, args });
  return [
    flatMap(picked, ({ target, scopes }) => new HeldInjector(target, scopes && [{ scope: RequestScope, supplied }, ...scopes])),
    flatMap(keysOfParameters(args[2]?.(), node), (keys): Keys =>
      keys instanceof Unknown ? keys : [...supplied, ...keys.filter((key) => !own.includes(key))],
    ),
  ];
}

/** What a library may ask of the injector `node`, which one of its functions, constructors or methods is passed. */
function keysOfLoan(root: Frame, node: ts.Expression): Choice<Keys> {
  const { compiler, reader } = root;
  const { ts } = compiler;
  const { call, declaration } = borrowerOf(compiler, node)!;
  const owner = ts.isClassDeclaration(declaration.parent) ? declaration.parent : undefined;
  const callee = owner ? readPublished(root, symbolOfClass(compiler, owner), owner, node) : root.read(call.expression);
  const index = call.arguments!.findIndex((each) => contains(each, node));
  const name = call.arguments![index] === node ? declaration.parameters[index]?.name : (node.parent as ts.NamedDeclaration).name;
  const args = argumentsOf(root, call);
  return flatMap(callee, (each): Keys => {
    const code = codeOfValue(each);
    if (!code || args instanceof Unknown) return new Unknown(node, 'library');
    const frame = each instanceof Closure ? each.frame.enter(code, args) : reader.rootOf(librariesOf(compiler));
    return keysAskedBy(frame, code, [name?.getText() ?? '']);
  });
}

/** The injector of an entry, and the keys that it asks for. */
function readEntry(root: Frame, { name, node }: Entry): [injector: Value, keys: Choice<Keys>] {
  const { compiler } = root;
  const { ts } = compiler;
  if (ts.isJsxOpeningLikeElement(node)) return [providedTo(root, node), []];
  if (name === 'conversion') {
    const keys = lookalikeCalls(compiler).map((call) => keyOfCall(argumentsOf(root, call), call));
    return [root.read(node), anyTurn(keys, node)];
  }
  if (name === 'loan') return [root.read(node), keysOfLoan(root, node)];
  const unseen = new Unknown(node, 'conversion');
  if (name === 'leak') return [unseen, unseen];
  if (name === 'new') return [injectingAt(root, node), keysOfObject(root.read(node), node, false)];
  const call = node as ts.CallExpression;
  const args = argumentsOf(root, call);
  if (args instanceof Unknown) return [args, args];
  const { expression } = call;
  const receiver = (): Value =>
    ts.isPropertyAccessExpression(expression) || ts.isElementAccessExpression(expression)
      ? defined(root.read(expression.expression))
      : new Unknown(expression);
  switch (name) {
    case 'createInjector':
    case 'child':
    case 'library':
      return [awaited(root.read(call)), []];
    case 'get':
    case 'getAsync':
    case 'has':
      return [receiver(), keyOfCall(args, call)];
    case 'call':
      return [receiver(), keysOfParameters(args[1]?.(), call)];
    case 'injectMembers':
      return [receiver(), keysOfObject(args[0]?.(), call.arguments[0] ?? call, true)];
    case 'inject':
      return [injectingAt(root, call), keyOfCall(args, call)];
    case 'useInject':
      return [renderedAt(root, call), keyOfCall(args, call)];
    case 'toNest':
      return [args[0]?.(), keyOfCall(args, call)];
    case 'handle':
      return readHandler(root, call, args);
    case 'scopeOf':
      return [root.read(call), args.slice(2).map((each) => realOf(each()) as Key)];
  }
}

/** A case for each file that names the type, since each has loaded other classes. */
function byNamingFile({ callers, requests }: Case, { node }: Entry, naming: ReadonlySet<Callers>): Case[] {
  let cases = [{ callers, after: [node.getSourceFile()] }];
  for (const { current } of [...callersIn(callers)].filter((each) => naming.has(each)))
    cases = cases.flatMap((each) => {
      const files = flatMap(when(each.callers, current, NEVER), ({ call }) => call?.getSourceFile() ?? node.getSourceFile());
      return [...alternativesOf(files)].map(([file, own]) => ({ callers: own, after: [...each.after, file] }));
    });
  return cases.map(({ callers: own, after }) => ({ callers: own, requests: requests.map((each) => ({ ...each, after })) }));
}

/** What `compute` gives; or why the check can't tell. */
export function attempt<T>(node: ts.Node, compute: () => T): T | Unknown {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Unknown) return error;
    if (error instanceof TooComplex || error instanceof RangeError) return new Unknown(node, 'too-complex');
    if (error instanceof Refusal) return new Unknown(node, 'refused');
    // The runtime trusts its types, so it throws these at an argument that is mistyped, or cast.
    if (error instanceof InjectionError || error instanceof TypeError) return new Unknown(node, 'bad-argument');
    throw error;
  }
}

const wiringsOf = memoised((_compiler, _: void) => new Wirings());

export const casesOf = memoised((compiler: Compiler, entry: Entry): Cases | Unknown =>
  attempt(entry.node, () => {
    const root = rootFrameOf(compiler);
    root.reader.callsLeft = MOST_CALLS;
    const [injectors, allKeys] = readEntry(root, entry);
    const read = (settle: Settle): Request[] =>
      [...alternativesOf(settle(allKeys))].flatMap(([keys, named]) =>
        [...alternativesOf(settle(injectors))].flatMap(([value, held]): Request[] => {
          const { target, scopes } = heldOf(value, entry.node);
          const guard = and(named, held);
          const isNone = value === null && (entry.name === 'inject' || entry.name === 'new');
          return guard
            ? [{ guard, keys, scopes, injector: isNone ? undefined : wiringsOf(compiler).sourceOf(target, settle) }]
            : [];
        }),
      );
    const naming = callersIn(allKeys);
    const all = byCallers(read).map(([callers, requests]): Case => ({ callers, requests }));
    return { all: compiler.loadsTypeImports ? all : all.flatMap((each) => byNamingFile(each, entry, naming)), naming };
  }),
);

/** The rules of a creation for all its callers at once, as if which of those it is were one more condition. It has no parent. */
export function wiringForAllCallers(compiler: Compiler, entry: Entry): Wiring {
  const root = rootFrameOf(compiler);
  root.reader.callsLeft = MOST_CALLS;
  const made = flatMap(readEntry(root, entry)[0], (each): Choice<Made> => {
    const { target } = heldOf(each, entry.node);
    return target instanceof Made ? target : NEVER;
  });
  const settle: Settle = (choice) =>
    isBranch(choice) ? when(and(...[...callersIn(choice)].map(({ current }) => where(current))), choice, NEVER) : choice;
  const options = new Set([...valuesOf(made)].map(({ explicitBindings }) => explicitBindings));
  if (options.size > 1) throw new TooComplex();
  const all = new Made(
    entry.node,
    flatMap(made, ({ rules }) => rules),
    undefined,
    options.has(true),
  );
  return wiringsOf(compiler).sourceOf(all, settle) as Wiring;
}
