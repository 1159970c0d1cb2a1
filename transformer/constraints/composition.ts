// The keys that a program composes as it runs, as `Validator<T[]>` is: by generic classes, by templates, and by functions that
// take a key. This goes by types alone, and may find too many.
import type * as ts from 'typescript';
import { genericKey } from '../../runtime/composition/inspection.js';
import { unify } from '../../runtime/composition/match.js';
import { required } from '../../runtime/composition/optional.js';
import type { Key } from '../../runtime/keys/key.js';
import { instanceOf } from '../../runtime/rules/constraints.js';
import { describeOwn } from '../analysis/classes.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { analyseClass } from '../analysis/file.js';
import { hintClauseOf, hintOf } from '../analysis/hints.js';
import { typekeyName } from '../analysis/markers.js';
import { patternsOfClass, patternsOfSite } from '../analysis/patterns.js';
import { unlessRefused } from '../analysis/reasons.js';
import { noteBodyRead } from '../analysis/references.js';
import type { Pattern } from '../analysis/results.js';
import { classOf } from '../analysis/symbols.js';
import { type Values, callsWithin, filled, implementationsOf, openKeyOf, valuesOfParameter, variableOf } from './key-flow.js';
import { noteSymbol, symbolOfHead } from './keys.js';
import { publishedTables } from './published.js';
import { allTemplates } from './templates.js';

/** A template could pick any part out of a key, but nobody writes one for the insides of a type with more parts than this. */
export const MOST_PARTS = 64;
/** A composition may never end. It is followed this many steps, and until it has given this many keys. */
const MOST_STEPS = 8;
const MOST_COMPOSED = 2_000;
/** A step that matches loosely counts as this many. */
const LOOSE = 3;

/** Given a key that fits `trigger`, a program may make `keys`, with the same values for the variables. */
interface Composer {
  readonly trigger: Key;
  readonly keys: readonly Key[];
}

/** The keys of the calls within `node`, and within the functions that those pass keys to. `triggers` gets the keys of the rules. */
function keysWithin(
  compiler: Compiler,
  node: ts.Node,
  values: Values,
  triggers: Key[] = [],
  seen = new Set<string>(),
  depth = 0,
): Key[] {
  return callsWithin(compiler, node).flatMap(({ call, declaration, keys, passed }) => {
    const [own, given] = [keys, passed].map((each) => each.map((key) => key && filled(key, values))) as [
      Key[],
      (Key | undefined)[],
    ];
    const named = given.filter((key) => key !== undefined);
    if (typekeyName(compiler, declaration)) {
      // A request is no rule. The class of `bind(Class)` is its key.
      if (declaration.parameters.some(({ name }) => name.getText() === 'site'))
        triggers.push(...(named.length ? named : own.slice(0, 1)));
      if (named.length === 2) triggers.push(genericKey('Map', ...named), genericKey('ReadonlyMap', ...named));
      return own;
    }
    const name = `${call.getSourceFile().fileName} ${call.end} ${named.map(({ id }) => id).join()}`;
    if (!named.length || depth >= MOST_STEPS || seen.has(name)) return own;
    seen.add(name);
    if (declaration.getSourceFile().isDeclarationFile)
      own.push(...publishedTables(compiler).flatMap((table) => looselyFilled(table, named)));
    const inner = implementationsOf(compiler, declaration).flatMap((each) => {
      const parameters = each.parameters.filter((parameter) => parameter.name.getText() !== 'this');
      const bound = Object.fromEntries(
        parameters.flatMap((parameter, index) => (given[index] ? [[variableOf(parameter).head, given[index]]] : [])),
      );
      noteBodyRead(compiler, each);
      return keysWithin(compiler, each, { ...values, ...bound }, triggers, seen, depth + 1);
    });
    return [...own, ...inner];
  });
}

/** Compiled code numbers the variables of each key anew, so each may have any of these values. */
function looselyFilled(table: readonly Key[], values: readonly Key[]): Key[] {
  const tuples = values.flatMap((first) => values.flatMap((second) => values.map((third) => [first, second, third])));
  return table.flatMap((key) => (key.open ? [...new Set(tuples.flatMap((each) => instanceOf(key, each) ?? []))] : []));
}

const templateComposers = memoised((compiler, _: void): Composer[] =>
  allTemplates(compiler).flatMap((template) => {
    noteBodyRead(compiler, template);
    // A template in a function that takes keys is another for each call of that.
    const outer = callsWithin(compiler, template).flatMap(({ parameters }) => parameters);
    let all: Values[] = [{}];
    for (const parameter of new Set(outer)) {
      const options = valuesOfParameter(compiler, parameter);
      if (options.length)
        all = all
          .flatMap((values) => options.map((key) => ({ ...values, [variableOf(parameter).head]: key })))
          .slice(0, MOST_PARTS);
    }
    return all.flatMap((values) => {
      const triggers: Key[] = [];
      const keys = keysWithin(compiler, template, values, triggers).filter(({ open }) => open);
      return [...new Set(triggers)].flatMap((trigger) => (trigger.open ? { trigger: required(trigger), keys } : []));
    });
  }),
);

/** What a generic class needs, or a generic type's `ImplementedBy` names. */
const composerOfType = memoised((compiler, symbol: ts.Symbol): Key[] => {
  const node = classOf(compiler, symbol);
  const clause = hintClauseOf(compiler, symbol);
  const owner = node ?? symbol.declarations![0]!;
  const described = [
    node && unlessRefused(() => describeOwn(compiler, symbol, node)),
    clause && unlessRefused(() => hintOf(compiler, symbol, clause, clause.node.getSourceFile()).target),
  ];
  const site = node && analyseClass(compiler, node);
  const keyOf = (pattern: Pattern): Key => openKeyOf(compiler, pattern, owner);
  const bases = (described[0]?.bases ?? []).flatMap(({ head, args }) => {
    const base = compiler.checker
      .getBaseTypes(compiler.checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType)
      .find((each) => each.symbol?.name === head.replace(/.*[#.]/, ''));
    noteSymbol(compiler, { head, symbol: base?.symbol });
    return args.length && args.every(Boolean) ? genericKey(head, ...args.map((each) => keyOf(each!))) : [];
  });
  const inCalls =
    node && !node.getSourceFile().isDeclarationFile ? (noteBodyRead(compiler, node), keysWithin(compiler, node, {})) : [];
  return [
    ...[...described.flatMap(patternsOfClass), ...(site ? patternsOfSite(site) : [])].map(keyOf),
    ...bases,
    ...inCalls,
  ].filter(({ open }) => open);
});

/** The closed keys that a file spells out in `start`, or composes in its calls; all that may be composed from those; and their parts. */
export function composedFrom(compiler: Compiler, file: ts.SourceFile, start: readonly Key[], published: readonly Key[]): Key[] {
  const steps = new Map<Key, number>();
  const add = (key: Key | undefined, step: number): unknown => key && !steps.has(key) && steps.set(key, step);
  const spelled = new Set([...start, ...keysWithin(compiler, file, {})]);
  for (const key of spelled) add(key, 0);
  // A library's table has what its own code composes, so little more comes of those keys.
  for (const key of published) add(spelled.add(key) && key, MOST_STEPS - 1);
  for (const [key, step] of steps) {
    if (key.size <= MOST_PARTS || spelled.has(key))
      for (const part of [required(key), ...key.parts.slice(0, MOST_PARTS)]) add(part, step);
    if (key.open || step >= MOST_STEPS || steps.size > spelled.size + MOST_COMPOSED) continue;
    const symbol = key.parts.length ? symbolOfHead(compiler, key.head) : undefined;
    const owner = symbol && (classOf(compiler, symbol) ?? symbol.declarations![0]!);
    const values = Object.fromEntries(key.parts.map((part, index) => [owner && variableOf(owner, index).head, part])) as Values;
    for (const each of symbol ? composerOfType(compiler, symbol) : []) add(filled(each, values), step + 1);

    for (const { trigger, keys } of templateComposers(compiler)) {
      const assignment = unify(trigger, key);
      const byHead = assignment && Object.fromEntries([...assignment].map(([{ head }, value]) => [head, value]));
      for (const each of byHead ? keys : []) add(filled(each, byHead!), step + (trigger.form === 'variable' ? LOOSE : 1));
    }
    for (const table of key.parts.length && step + LOOSE <= MOST_STEPS ? publishedTables(compiler) : []) {
      const found = table.flatMap((each) => (each.open && each.head === key.head ? [...(unify(each, key)?.values() ?? [])] : []));
      for (const each of looselyFilled(table, [...new Set(found)].slice(0, 3))) add(each, step + LOOSE);
    }
  }
  return [...steps.keys()].filter(({ open }) => !open);
}
