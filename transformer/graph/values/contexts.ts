// The injector of a request that names none: the one that is building something, for `inject`; the nearest provider, for `useInject`.
import type * as ts from 'typescript';
import { namesLike, noteBodyRead } from '../../analysis/references.js';
import { contains } from '../../analysis/symbols.js';
import { constructingMember } from '../../analysis/variables.js';
import { type Choice, NEVER, flatMap, oneOf } from '../choice.js';
import { type FunctionNode, foreignNameOf, functionsOf } from '../source/callees.js';
import { RUNS_TEST } from '../source/known-calls.js';
import { findAll } from '../source/members.js';
import { type FunctionCaller, anyObjectOf, byCaller, callersOf, propsOf } from './callers.js';
import { childOf, heldOf } from './injectors.js';
import { Instance } from './instances.js';
import { Builder, type Frame, HeldInjector, type Subject, Unknown, type Value, anyTurn } from './model.js';

/** The injector whose `inject` works at `node`. It is `null` where there surely is none. */
export function injectingAt(frame: Frame, node: ts.Node): Value {
  const { compiler, root } = frame;
  const { ts } = compiler;
  const member = constructingMember(compiler, node, false);
  if (member)
    return flatMap(frame.of(member.parent).self ?? anyObjectOf(root, member.parent), (object) => {
      if (!(object instanceof Instance)) return object;
      const { origin } = object;
      return root.once(
        node,
        () => (origin instanceof Builder ? new HeldInjector(origin, undefined) : injectingAt(root, origin.call)),
        'injector',
        origin,
      );
    });
  const fn = ts.findAncestor(node.parent, ts.isFunctionLike) as FunctionNode | undefined;
  if (!fn) return null;
  const { parent } = fn;
  if (ts.isCallExpression(parent) && RUNS_TEST.test(parent.expression.getText()) && !functionsOf(compiler, parent.expression))
    return null;
  const ofCaller = ({ call, injector, isDirect }: FunctionCaller): Value =>
    injector?.() ?? (isDirect ? injectingAt(root, call!) : new Unknown(fn));
  return root.once(fn, () => byCaller(callersOf(root, fn), ofCaller), 'injecting');
}

/** The uses of one of typekey's components. */
function elementsOf({ compiler }: Frame, component: string): ts.JsxOpeningLikeElement[] {
  return namesLike(compiler, component).flatMap((name) => {
    const element = compiler.ts.findAncestor(name, compiler.ts.isJsxOpeningLikeElement);
    if (!element || !contains(element.tagName, name) || foreignNameOf(compiler, element.tagName) !== `typekey.${component}`)
      return [];
    noteBodyRead(compiler, name);
    return [element];
  });
}

/** The injector that a provider gives to its children. `above` gives the one that it is rendered in. */
export function providedTo(
  frame: Frame,
  element: ts.JsxOpeningLikeElement,
  above = (): Value => renderedAt(frame, element),
): Value {
  const prop = (name: string): Value => propsOf(frame, element).get(name, element, frame);
  if (foreignNameOf(frame.compiler, element.tagName) === 'typekey.InjectorProvider') return prop('injector');
  const child = (): Value => flatMap(above(), (parent) => childOf(heldOf(parent, element), element, prop('rules')));
  return frame.once(element, child, 'provided');
}

/** The injector of any provider in the program. */
function anyProvider(root: Frame, at: ts.Node): Value {
  const subject: Subject = { kind: 'assigned', node: at };
  const outermost = elementsOf(root, 'InjectorProvider').map((each) => providedTo(root, each));
  if (!outermost.length) return new Unknown(at);
  const any: Choice<unknown> = oneOf([...outermost, NEVER], subject);
  return oneOf(
    [any as Value, ...elementsOf(root, 'RulesProvider').map((each) => providedTo(root.enter(at), each, () => any as Value))],
    subject,
  );
}

/** The injector that React has at `node`. In the frame of one use of a component, `outside` gives the one that that is rendered in. */
export function renderedAt(frame: Frame, node: ts.Node, outside?: () => Value): Value {
  const { compiler, root } = frame;
  const { ts } = compiler;
  const holds = (each: ts.Node): boolean => ts.isJsxElement(each) && !contains(each.openingElement, node);
  const holder = ts.findAncestor(node.parent, (each) => holds(each) || ts.isFunctionLike(each));
  if (!holder) return anyProvider(root, node);
  if (!ts.isJsxElement(holder)) {
    if (outside && frame.call?.callee === holder) return outside();
    const ofCaller = ({ call, isDirect }: FunctionCaller): Value =>
      isDirect ? renderedAt(root, call!) : anyProvider(root, node);
    return root.once(holder, () => byCaller(callersOf(root, holder as FunctionNode), ofCaller), 'rendered');
  }
  const element = holder.openingElement;
  const above = (): Value => renderedAt(frame, holder, outside);
  if (foreignNameOf(compiler, element.tagName).startsWith('typekey.')) return providedTo(frame, element, above);
  // A component of the project renders its children where it names them. Any other is taken to render them in place.
  const [component, other] = functionsOf(compiler, element.tagName as ts.Expression) ?? [];
  if (!component || !/Provider|<[A-Z]/.test(component.getText())) return above();
  const isChildren = (each: ts.Node): each is ts.Node =>
    ts.isJsxExpression(each) && /^(\w+\.)?children$/.test(each.expression?.getText() ?? '');
  const inner = root.around(component).enter(component, [() => propsOf(frame, element)]);
  const places = other ? [] : findAll(compiler, component, isChildren);
  const atPlace = (place: ts.Node): Value => renderedAt(inner, place, above);
  const any = (): Value => (places.length ? anyTurn(places.map(atPlace), holder) : anyProvider(root, node));
  return frame.once(holder, any, 'children');
}
