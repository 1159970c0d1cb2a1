// Reads what a name stands for.
import type * as ts from 'typescript';
import { typekeyName } from '../../analysis/markers.js';
import { expressionOf, isReassigned, isWritten, referencesTo, symbolAt, targetOf } from '../../analysis/references.js';
import { flatMap } from '../choice.js';
import { type FunctionNode } from '../source/callees.js';
import { isStatic } from '../source/members.js';
import { isReadBeforeItsModuleRuns } from '../source/module-order.js';
import { mayRunBefore } from '../source/updates.js';
import { anyItemOf, withPushes } from './arrays.js';
import { assignedValue } from './assignments.js';
import { anyArgumentFor, argumentFor } from './callers.js';
import { branchOn, nullishnessOf } from './conditions.js';
import { injectingAt, renderedAt } from './contexts.js';
import { heldOf, providedBy, requestedKey } from './injectors.js';
import { readCompiledName, readPublished } from './libraries.js';
import { Closure, type Frame, Members, Native, Unknown, type Value } from './model.js';
import { isWrittenIn, memberOf } from './objects.js';
import { apiExport } from './rules.js';

type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

function readParameter(frame: Frame, parameter: ts.ParameterDeclaration): Value {
  const { root, call } = frame;
  if (call?.callee !== parameter.parent) return root.once(parameter, () => anyArgumentFor(root, parameter), 'argument');
  return argumentFor(frame, parameter, call.args);
}

function readElement(frame: Frame, element: ts.BindingElement): Value {
  const { ts } = frame.compiler;
  const { parent, propertyName = element.name } = element;
  const whole = readVariable(frame, parent.parent);
  const nameOf = (each: ts.ArrayBindingElement): string | undefined =>
    ts.isArrayBindingPattern(parent)
      ? String(parent.elements.indexOf(each))
      : ((ts.isBindingElement(each) && (each.propertyName ?? each.name)) as { text?: string }).text;
  const name = nameOf(element);
  if (!element.dotDotDotToken) return name === undefined ? new Unknown(element) : memberOf(frame, whole, name, propertyName);
  const taken = parent.elements.slice(0, -1).map(nameOf);
  return flatMap(whole, (object) => {
    const { escape, written } = frame.reader.usesOf(frame.compiler, element);
    if (!(object instanceof Members) || escape || written.size || taken.includes(undefined)) return new Unknown(element);
    return new Members(
      (own, at) => (taken.includes(own) ? undefined : object.get(own, at, frame)),
      object.names?.filter((each) => !taken.includes(each)),
    );
  });
}

/** The value that a variable starts with. */
function readVariable(from: Frame, declaration: Variable): Value {
  const { ts } = from.compiler;
  const frame = from.around(declaration);
  const { initializer } = declaration;
  const read = (): Value => {
    if (ts.isVariableDeclaration(declaration)) {
      const statement = declaration.parent.parent;
      if (frame.call?.callee === statement) return frame.call.args[0]!();
      if (ts.isForOfStatement(statement) && !statement.awaitModifier)
        return anyItemOf(frame.read(statement.expression), statement);
      return initializer ? withPushes(frame, declaration, frame.read(initializer)) : new Unknown(declaration);
    }
    const given = ts.isParameter(declaration) ? readParameter(frame, declaration) : readElement(frame, declaration);
    return initializer
      ? branchOn(
          nullishnessOf(frame, given, declaration.name, [undefined]),
          () => frame.read(initializer),
          () => given,
        )
      : given;
  };
  return frame.once(declaration, () =>
    flatMap(read(), (each) => (each instanceof Unknown && (each.holder ??= declaration), each)),
  );
}

function readVariableAt(frame: Frame, symbol: ts.Symbol, declaration: Variable, at: ts.Node): Value {
  const { compiler } = frame;
  const { ts } = compiler;
  const flags = ts.getCombinedNodeFlags(declaration);
  const whole = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  const block = ts.isParameter(whole) ? (whole.parent as FunctionNode).body : whole.parent.parent.parent;
  const start = (): Value => readVariable(frame, declaration);
  if (symbol.declarations!.filter(ts.isVariableDeclaration).length > 1) return new Unknown(at, 'updated');
  if (compiler.project)
    return flags & ts.NodeFlags.Const || !isReassigned(compiler, symbol) ? start() : new Unknown(at, 'updated');
  // A `var` is there before it is set, and even if its block has not run.
  const isVar = !ts.isParameter(whole) && !(flags & ts.NodeFlags.BlockScoped);
  if (isVar && (!(ts.isSourceFile(block!) || ts.isFunctionLike(block!.parent)) || mayRunBefore(compiler, at, whole, block!)))
    return new Unknown(at, 'read-early');
  if (flags & ts.NodeFlags.Const) return start();

  const writes = referencesTo(compiler, symbol)
    .map((name) => expressionOf(compiler, name))
    .filter((each) => isWritten(compiler, each));
  const isBare =
    writes.length > 0 &&
    ts.isVariableDeclaration(declaration) &&
    !declaration.initializer &&
    ts.isVariableStatement(declaration.parent.parent);
  return assignedValue(
    frame,
    { declaration, start: isBare ? undefined : start, writes, block, home: frame.around(declaration) },
    at,
  );
}

function readDeclaration(frame: Frame, symbol: ts.Symbol, declaration: ts.Declaration, at: ts.Node): Value {
  const { compiler, reader } = frame;
  const { ts } = compiler;
  if (ts.isClassLike(declaration)) return reader.classes.dummyOf(frame, declaration);
  if (ts.isEnumMember(declaration)) return compiler.program.getTypeChecker().getConstantValue(declaration) ?? new Unknown(at);
  if (declaration.getSourceFile().isDeclarationFile) return readPublished(frame.root, symbol, declaration, at);
  if (!ts.isFunctionDeclaration(declaration) && isReadBeforeItsModuleRuns(compiler, declaration, at))
    return new Unknown(at, 'read-early');
  if (ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration))
    return readVariableAt(frame, symbol, declaration, at);

  const home = frame.around(declaration);
  const isOfClass = ts.isClassElement(declaration) && isStatic(compiler, declaration);
  const uses = isOfClass ? reader.usesOf(compiler, declaration.parent) : undefined;
  if (uses && (uses.escape ?? isWrittenIn(uses, symbol.name))) return new Unknown(at, 'changed');
  if (ts.isFunctionDeclaration(declaration) || (ts.isMethodDeclaration(declaration) && isOfClass))
    return home.once(declaration, () => new Closure(declaration, home));
  const value = ts.isExportAssignment(declaration)
    ? declaration.expression
    : ts.isPropertyDeclaration(declaration) && isOfClass && declaration.initializer;
  return value ? home.read(value) : new Unknown(at);
}

/** `inject` or `useInject`, which ask the injector that `contextAt` gives. */
const asking = (contextAt: (frame: Frame, node: ts.Node) => Value): Native =>
  new Native(({ frame, node, args }) =>
    flatMap(requestedKey(args, node), (key) =>
      flatMap(contextAt(frame, node), (injector) => providedBy(heldOf(injector, node), key, node)),
    ),
  );

/** The value of a symbol that is not an import. `at` is where it is used. */
export function readSymbol(frame: Frame, symbol: ts.Symbol | undefined, at: ts.Node): Value {
  const { compiler } = frame;
  // Of a function's overloads, the one with the body.
  const declaration =
    symbol?.declarations?.find((each) => compiler.ts.isFunctionLike(each) && 'body' in each && each.body) ??
    symbol?.valueDeclaration;
  if (!declaration) return new Unknown(at);
  const own = compiler.project ? undefined : typekeyName(compiler, declaration);
  if (own === 'inject' || own === 'useInject')
    return asking(own === 'inject' ? injectingAt : ({ root }, node) => renderedAt(root, node));
  return own ? apiExport(own, at) : readDeclaration(frame, symbol!, declaration, at);
}

export function readName(frame: Frame, name: ts.Identifier): Value {
  const { compiler } = frame;
  if (name.text === 'undefined') return undefined;
  const compiled = compiler.project && readCompiledName(frame, name, symbolAt(compiler, name));
  if (compiled) return compiled[0];
  const target = targetOf(compiler, name);
  return target?.declarations?.length
    ? readSymbol(frame, target, name)
    : frame.root.once(name, () => new Unknown(name), 'global', name.text);
}
