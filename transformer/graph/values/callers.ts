// Who calls a function, or constructs a class. Read apart from its calls, a parameter is a choice among what those pass, so a
// function is read once however many paths lead to it.
import type * as ts from 'typescript';
import { isMarked, keyedType, marksOn } from '../../analysis/markers.js';
import { contains, hasModifier, referent } from '../../analysis/symbols.js';
import { symbolOfClass } from '../../analysis/variables.js';
import { type Choice, type Guard, NEVER, flatMap, oneOf, valuesOf, when, where } from '../choice.js';
import { type FunctionNode, calleesOf, foreignNameOf, parametersOf } from '../source/callees.js';
import * as known from '../source/known-calls.js';
import { type ClassNode, extenderOf, familyOf, holderOfThis, lineOf, namesOfClass, ownerOf } from '../source/members.js';
import { isSilenced } from '../source/silence.js';
import { anyItemOf, unlessChanged } from './arrays.js';
import { argumentsOf, awaited } from './calls.js';
import { heldOf, pickedInjector } from './injectors.js';
import { Instance, injectedArguments } from './instances.js';
import {
  Builder,
  type Caller,
  type Callers,
  Closure,
  type Frame,
  HeldInjector,
  type Lazy,
  List,
  Members,
  Provided,
  type Subject,
  Unknown,
  type Value,
  anyTurn,
  callersIn,
  mostValuesFrom,
} from './model.js';

export interface FunctionCaller extends Caller {
  /** Nothing, if they are not known. */
  readonly args?: () => readonly Lazy[] | Unknown;
  /** The injector that calls it, if one does. */
  readonly injector?: Lazy;
  /** Whether it runs before `call` returns. */
  readonly isDirect?: boolean;
}

function callersAmong<T extends Caller>(root: Frame, callee: ts.Node, find: () => T[]): Callers<T> {
  const create = (): Callers<T> => {
    const all = find().filter(({ call }) => !call || !isSilenced(root.compiler, call));
    let current: Choice<T> | undefined;
    const callers: Callers<T> = {
      callee,
      all,
      get current() {
        return (current ??= oneOf([...all, NEVER], { kind: 'caller', callers } satisfies Subject, true));
      },
    };
    return callers;
  };
  const callers = root.once(callee, create, 'callers');
  const unseen = { call: undefined } as T;
  return callers instanceof Unknown ? { callee, current: unseen, all: [unseen] } : callers;
}

/**
 * What `read` gives for the caller at hand. All are read before the choice is made, so that it is asked before theirs. What a
 * function's own call of itself passes belongs to two calls at once, and so counts as `circular`.
 */
export function byCaller<T, R>(callers: Callers<T>, read: (caller: Caller & T) => Choice<R>, circular?: R): Choice<R> {
  const valueOf = (caller: Caller & T): Choice<R> => {
    const value = read(caller);
    return callersIn(value).has(callers) ? (circular ?? (new Unknown(callers.callee, 'circular') as R)) : value;
  };
  const values = new Map(callers.all.map((each) => [each, valueOf(each)]));
  return flatMap(callers.current, (each) => values.get(each) as Choice<R>);
}

/** A component's props. Its `children` are not followed as a value. */
export function propsOf(frame: Frame, { attributes: { properties } }: ts.JsxOpeningLikeElement): Members {
  const { ts } = frame.compiler;
  return new Members((name, at) => {
    const last = properties.findLast((each) => ts.isJsxSpreadAttribute(each) || each.name.getText() === name);
    if (!last || ts.isJsxSpreadAttribute(last)) return last || name === 'children' ? new Unknown(last ?? at) : undefined;
    const value = last.initializer && ts.isJsxExpression(last.initializer) ? last.initializer.expression : last.initializer;
    return value ? frame.read(value) : true;
  });
}

/** How the function that `call` is passed gets called. */
function callbackOf(root: Frame, fn: FunctionNode, call: ts.CallExpression): FunctionCaller {
  const name = foreignNameOf(root.compiler, call.expression);
  const receiver = (): Value => root.read((call.expression as ts.PropertyAccessExpression).expression);
  const injectedBy = (injector: Lazy): FunctionCaller => ({ call, injector, args: () => injectedArguments(root, fn, injector) });
  const unknown = (): Value => new Unknown(fn, 'parameter');
  if (known.TAKES_FACTORY.test(name))
    return { ...injectedBy(() => root.once(fn, () => new HeldInjector(new Builder(fn), undefined), 'builder')), call: undefined };
  if (name === 'typekey.call') return injectedBy(() => flatMap(receiver(), (each) => heldOf(each, call)));
  if (name === 'typekey.handle' && !contains(call.arguments[0]!, fn)) {
    const picked = pickedInjector({ node: call, frame: root, args: [() => root.read(call.arguments[0]!)] });
    return { call, args: injectedBy(() => flatMap(picked, ({ target }) => new HeldInjector(target, undefined))).args! };
  }
  if (name === '.then' && contains(call.arguments[0]!, fn)) return { call, args: () => [() => awaited(receiver())] };
  if (known.ITERATES.test(name))
    return {
      call,
      isDirect: true,
      args: () => [() => root.once(call, () => anyItemOf(receiver(), call), 'item'), unknown, receiver],
    };
  return { call, isDirect: known.GIVES_RESULT.test(name) && name !== '.then' };
}

export const callersOf = (root: Frame, fn: FunctionNode): Callers<FunctionCaller> =>
  callersAmong(root, fn, (): FunctionCaller[] => {
    const { reader, compiler } = root;
    const { ts } = compiler;
    const { calls, escape } = reader.usesOf(compiler, fn);
    const callers = [...calls].map(([call, role]): FunctionCaller => {
      if (ts.isJsxOpeningLikeElement(call))
        return { call, isDirect: true, args: () => [() => root.once(call, () => propsOf(root, call), 'props')] };
      if (role === 'argument') return callbackOf(root, fn, call as ts.CallExpression);
      return {
        call,
        isDirect: true,
        isUnsure: calleesOf(compiler, call)?.every((each) => each === fn) !== true,
        args: () => argumentsOf(root, call),
      };
    });
    if (marksOn(compiler, fn, 'injected').length) {
      const injector = (): Value => new HeldInjector(new Builder(fn.parent as ClassNode), undefined);
      callers.push({ call: undefined, injector, args: () => injectedArguments(root, fn, injector) });
    }
    return escape || !callers.length ? [...callers, { call: undefined }] : callers;
  });

/** Whether a class may be constructed otherwise than by a `new` that names it. */
function isBuiltUnseen({ compiler }: Frame, node: ClassNode): boolean {
  const { ts } = compiler;
  const names = namesOfClass(compiler, node).filter(
    ({ parent }) => !ts.isImportSpecifier(parent) && !ts.isExportSpecifier(parent) && !ts.isImportClause(parent),
  );
  const constructs = (name: ts.Node): boolean =>
    !!extenderOf(compiler, name) || (ts.isNewExpression(name.parent) && name.parent.expression === name);
  const isPlain = (name: ts.Node): boolean =>
    constructs(name) || ts.isPropertyAccessExpression(name.parent) || ts.isBinaryExpression(name.parent);
  if (hasModifier(compiler, node, ts.ModifierFlags.Abstract)) return familyOf(compiler, node).length === 1;
  return isMarked(compiler, symbolOfClass(compiler, node)) || !names.some(constructs) || !names.every(isPlain);
}

/** The objects that are made of a class and of its subclasses. */
export const constructionsOf = (root: Frame, node: ClassNode): Callers<{ readonly object: Lazy }> =>
  callersAmong(root, node, () => {
    const { reader, compiler } = root;
    const isOwn = (each: unknown): boolean => each instanceof Instance && lineOf(compiler, each.node).includes(node);
    const byHand = [...reader.usesOf(compiler, node).calls]
      .filter(([, role]) => role === 'callee')
      .map(([call]) => ({
        call,
        object: () => flatMap(root.read(call), (each) => (isOwn(each) ? each : new Unknown(call))),
      }));
    const unseen = familyOf(compiler, node).filter((each) => isBuiltUnseen(root, each));
    return [
      ...byHand,
      ...unseen
        .map((each) => new Instance(each, root, new Builder(each)))
        .map((object) => ({ call: undefined, object: () => object })),
    ];
  });

/** Any object of a class. */
export const anyObjectOf = (root: Frame, node: ClassNode): Value =>
  root.once(node, () => byCaller(constructionsOf(root, node), ({ object }) => object()), 'object');

const isKeyParameter = ({ compiler }: Frame, parameter: ts.Node): boolean =>
  !!keyedType(compiler, compiler.checker.getTypeAtLocation(parameter));

/** The `this` of a member that is read apart from its calls. A method that takes a key has the object that each call is made on. */
export function thisOfMember(root: Frame, member: ts.Node): Value {
  const { compiler } = root;
  const { ts } = compiler;
  const owner = ownerOf(compiler, member)!;
  if (!ts.isMethodDeclaration(member) || !member.parameters.some((each) => isKeyParameter(root, each)))
    return anyObjectOf(root, owner);
  const objectOf = (receiver: Value): Value =>
    flatMap(receiver, (each) => {
      if (each instanceof Instance) return lineOf(compiler, each.node).includes(owner) ? each : NEVER;
      if (!(each instanceof Provided) || familyOf(compiler, owner).length > 1) return anyObjectOf(root, owner);
      return root.once(member, () => new Instance(owner, root, new Builder(owner, each)), each);
    });
  const compute = (): Value =>
    byCaller(callersOf(root, member), ({ call }) =>
      objectOf(
        call && ts.isCallExpression(call) && ts.isPropertyAccessExpression(call.expression)
          ? root.read(call.expression.expression)
          : undefined,
      ),
    );
  return root.once(member, compute, 'this');
}

export function readThis(frame: Frame, node: ts.Node): Value {
  const { compiler, root } = frame;
  const { ts } = compiler;
  const member = holderOfThis(compiler, node);
  if (member && ts.isObjectLiteralExpression(member.parent)) return frame.of(member.parent).self ?? new Unknown(node);
  const owner = member && !compiler.project ? ownerOf(compiler, member) : undefined;
  if (!owner) return new Unknown(node);
  // A function within a constructor runs later, unless a call that the check has followed there runs it.
  const fn = ts.findAncestor(node, (each) => each === member || ts.isFunctionLike(each))!;
  const isNow = fn === member || (ts.isCallExpression(fn.parent) && !!frame.of(fn).call);
  const isEarly = isNow && (ts.isConstructorDeclaration(member!) || ts.isPropertyDeclaration(member!));
  const self = frame.of(owner).self ?? thisOfMember(root, member!);
  return isEarly ? flatMap(self, (each) => (each instanceof Instance ? each.during(node) : each)) : self;
}

/** What a parameter takes of a call's arguments. */
export function argumentFor(frame: Frame, parameter: ts.ParameterDeclaration, args: readonly Lazy[]): Value {
  const index = parametersOf(parameter.parent).indexOf(parameter);
  if (!parameter.dotDotDotToken) return args[index]?.();
  return unlessChanged(frame, parameter, () => new List(args.slice(index).map((each) => each())));
}

/** The argument for `parameter`, in a function that is read apart from its calls. */
export function anyArgumentFor(root: Frame, parameter: ts.ParameterDeclaration): Value {
  const { compiler, reader } = root;
  const { ts } = compiler;
  const fn = parameter.parent as FunctionNode;
  const unknown = new Unknown(parameter, 'parameter');
  if (compiler.project || !fn.body) return unknown;
  const index = parametersOf(fn).indexOf(parameter);
  if (ts.isConstructorDeclaration(fn))
    return flatMap(anyObjectOf(root, fn.parent), (each) =>
      each instanceof Instance ? argumentFor(root, parameter, each.constructionOf(fn.parent).call!.args) : unknown,
    );

  const callers = callersOf(root, fn);
  const passesItOn = ({ call }: Caller): boolean => {
    const argument = call && ts.isCallExpression(call) ? call.arguments[index] : undefined;
    return !!argument && ts.isIdentifier(argument) && referent(compiler, argument)?.valueDeclaration === parameter;
  };
  // A helper that calls back is handed another function by each of its own callers.
  const whereCalled = ({ call, isUnsure }: Caller): Guard => {
    const callee = isUnsure && (call as ts.CallExpression).expression;
    return (
      !callee || !ts.isIdentifier(callee) || where(root.read(callee), (each) => !(each instanceof Closure) || each.node === fn)
    );
  };
  const argumentOf = (caller: FunctionCaller): Value => {
    const args = caller.args?.();
    if (args) return when(whereCalled(caller), args instanceof Unknown ? args : argumentFor(root, parameter, args), NEVER);
    // Only compiled code can fill in a key, so a function that nothing names is given none.
    const { calls, escape } = reader.usesOf(compiler, fn);
    return !calls.size && !escape && isKeyParameter(root, parameter) ? NEVER : unknown;
  };
  // A function that passes its parameter to itself has what any other caller has passed.
  const fromOthers = (): Value => anyTurn(callers.all.filter((each) => !passesItOn(each)).map(argumentOf), fn);
  const value = byCaller(callers, (caller) => (passesItOn(caller) ? fromOthers() : argumentOf(caller)));
  return valuesOf(value).size > mostValuesFrom(callersIn(value)) ? new Unknown(parameter, 'too-complex') : value;
}
