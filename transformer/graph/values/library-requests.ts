// What a compiled library's own code asks an injector for. That code has no types, so a request is told by the key that the
// transformer has filled in, or by the name under which the injector has arrived.
import type * as ts from 'typescript';
import type { Key } from '../../../runtime/keys/key.js';
import type { Compiler } from '../../analysis/compiler.js';
import { reachable } from '../../analysis/reachable.js';
import { valuesOf } from '../choice.js';
import { foreignNameOf } from '../source/callees.js';
import { baseOf, findAll } from '../source/members.js';
import { requestedKey } from './injectors.js';
import { Closure, type Frame, Unknown, type Value, realOf } from './model.js';
import { classOfDummy } from './rules.js';

/** The function or the class that a value is. */
export const codeOfValue = (value: Value): ts.Node | undefined =>
  value instanceof Closure ? value.node : classOfDummy.get(realOf(value) as object)?.[0];

/** Each key that a library has been found to ask about, under a guard or not. */
export const keysOfLibraries = (project: Compiler): Map<Key, true> => project.tableOf(keysOfLibraries);

/** `injector`, for `this.#injector`. */
const lastName = (node: ts.Node): string => /[a-z\d$]*$/i.exec(node.getText())![0];

/**
 * The keys that a function or a class of a library may ask for, itself or through those that it calls. `names` are the
 * parameters that take an injector. A key that it first asks `has` about, or asks for within a `try`, is left out.
 */
export function keysAskedBy(frame: Frame, start: ts.Node, names: readonly string[]): Key[] | Unknown {
  const { compiler } = frame;
  const { ts } = compiler;
  const callsIn = (code: ts.Node): (ts.CallExpression | ts.NewExpression)[] => findAll(compiler, code, ts.isCallOrNewExpression);
  const calledBy = (code: ts.Node): ts.Node[] =>
    [...callsIn(code).map(({ expression }) => expression), ts.isClassLike(code) && baseOf(compiler, code)].flatMap(
      (each) => (each && codeOfValue(frame.root.read(each))) || [],
    );
  const isTried = (node: ts.Node): boolean =>
    !!node.parent && ts.isTryStatement(node.parent) && node.parent.tryBlock === node && !!node.parent.catchClause;

  const [asked, looked] = [new Set<Key>(), new Set<Key>()];
  for (const call of [...reachable([start], calledBy)].flatMap(callsIn)) {
    const { expression: callee, arguments: given = [] } = call;
    const method = ts.isPropertyAccessExpression(callee) ? callee.name.text : '';
    const isOnInjector = !!method && names.includes(lastName((callee as ts.PropertyAccessExpression).expression));
    const isFilled = given.length > 0 && /^(\[\[)?__tk|^null$/.test(given[given.length - 1]!.getText());
    const isInject = foreignNameOf(compiler, callee) === 'typekey.inject';
    if (isOnInjector && /^(child|injectMembers)$/.test(method)) return new Unknown(call, 'library-request');
    if (!isInject && !(/^(get|getAsync|has|call)$/.test(method) && (isOnInjector || (isFilled && names.length)))) continue;
    const isGuarded = method === 'has' || !!ts.findAncestor(call, isTried);
    // The keys of `call` are the first item of each parameter's description.
    const [, described] = given as readonly ts.ArrayLiteralExpression[];
    const lists =
      method === 'call'
        ? (described?.elements ?? []).map((each) => (each as ts.ArrayLiteralExpression).elements.slice(0, 1))
        : [given];
    const keysIn = (args: readonly ts.Expression[]): (Key | Unknown)[] => [
      ...valuesOf(
        requestedKey(
          args.map((each) => () => frame.read(each)),
          call,
        ),
      ),
    ];
    for (const key of lists.flatMap(keysIn)) {
      if (!(key instanceof Unknown) && !key.open) keysOfLibraries(frame.reader.project).set(key, true);
      if (method === 'has') looked.add(key as Key);
      if (isGuarded) continue;
      if (key instanceof Unknown || key.open) return new Unknown(call, 'library-request');
      else asked.add(key);
    }
  }
  return [...asked].filter((key) => !looked.has(key));
}
