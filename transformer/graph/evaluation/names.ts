// Reads what a name stands for.
import type * as ts from 'typescript';
import type { Compiler } from '../../analysis/compiler.js';
import { isInjectorType, typekeyName } from '../../analysis/markers.js';
import { hasModifier, unaliased } from '../../analysis/symbols.js';
import { isReassigned, symbolAt } from '../../analysis/references.js';
import { apiExport } from './api.js';
import { withPushes } from './arrays.js';
import { memberOf, readGlobal, unlessChanged } from './containers.js';
import { readPublished } from './library-exports.js';
import { readCompiledName } from './library-modules.js';
import { Closure, type Frame, Members, PARAMETER, Unknown, type Value } from './values.js';

type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

/** The same text for each reading of a declaration in one frame. */
const pathOf = (frame: Frame, declaration: ts.Node): string =>
  `${frame.id} ${declaration.getSourceFile().fileName} ${declaration.end}`;

function readParameter(frame: Frame, parameter: ts.ParameterDeclaration): Value {
  const { compiler, scenario } = frame;
  const { parent } = parameter;
  if (frame.call?.callee !== parent) {
    const asksForInjector = compiler.ts.isConstructorDeclaration(parent) && isInjectorType(compiler, parameter);
    return (asksForInjector && scenario.injectorFor?.(parent.parent)) || new Unknown(parameter, PARAMETER);
  }
  const { args } = frame.call;
  const index = parameter.parent.parameters.filter(({ name }) => name.getText() !== 'this').indexOf(parameter);
  return parameter.dotDotDotToken
    ? unlessChanged(frame, parameter, () => args.slice(index).map((each) => each()))
    : args[index]?.();
}

function readElement(frame: Frame, element: ts.BindingElement): Value {
  const { ts } = frame.compiler;
  const { parent, propertyName = element.name } = element;
  const name = ts.isArrayBindingPattern(parent)
    ? String(parent.elements.indexOf(element))
    : (propertyName as { text?: string }).text;
  if (element.dotDotDotToken || name === undefined) return new Unknown(element);
  return memberOf(frame, readVariable(frame, parent.parent), name, element);
}

/** The value that a variable starts with. */
function readVariable(from: Frame, declaration: Variable): Value {
  const { ts } = from.compiler;
  const frame = from.around(declaration);
  const { initializer } = declaration;
  const read = (): Value => {
    if (ts.isVariableDeclaration(declaration)) {
      const { flags, parent: statement } = declaration.parent;
      if (frame.call?.callee === statement) return frame.call.args[0]!();
      // A `var` within a block is there even if the block has not run.
      const isSure =
        flags & ts.NodeFlags.BlockScoped || ts.isSourceFile(statement.parent) || ts.isFunctionLike(statement.parent.parent);
      return initializer && isSure ? withPushes(frame, declaration, frame.read(initializer)) : new Unknown(declaration);
    }
    const given = ts.isParameter(declaration) ? readParameter(frame, declaration) : readElement(frame, declaration);
    return given === undefined && initializer ? frame.read(initializer) : given;
  };
  return frame.once(declaration, () => {
    const value = read();
    const isNameless =
      value instanceof Unknown && value.constructor === Unknown && !value.path && !frame.scenario.isKnownFalse(value);
    return isNameless ? new Unknown(value.node, value.reason, pathOf(frame, declaration)) : value;
  });
}

/** Whether a `var` may be read at `at` before it is set: by a function that is called earlier, or by code that stands earlier. */
function mayBeUnset(compiler: Compiler, declaration: ts.Declaration, at: ts.Node): boolean {
  const { ts } = compiler;
  const isVar = ts.isVariableDeclaration(declaration) && !(declaration.parent.flags & ts.NodeFlags.BlockScoped);
  if (!isVar || compiler.isLibrary || declaration.getSourceFile() !== at.getSourceFile()) return false;
  const home = declaration.parent.parent.parent;
  const top = ts.findAncestor(at, (each) => each.parent === home);
  return !top || ts.isFunctionDeclaration(top) ? /\(/.test(textBefore(compiler, home, declaration)) : at.pos < declaration.end;
}

/** The code of a block ahead of `node`, without its imports and its declared functions. */
function textBefore({ ts }: Compiler, block: ts.Node, node: ts.Node): string {
  const statements = (block as ts.Block).statements ?? [];
  return statements
    .flatMap((each) =>
      each.pos < node.end &&
      !ts.isFunctionDeclaration(each) &&
      !ts.isTypeAliasDeclaration(each) &&
      !ts.isInterfaceDeclaration(each) &&
      each.end <= node.pos
        ? each.getText()
        : [],
    )
    .join();
}

function readDeclaration(frame: Frame, symbol: ts.Symbol, declaration: ts.Declaration, at: ts.Node): Value {
  const { compiler, scenario } = frame;
  const { ts } = compiler;
  if (ts.isClassLike(declaration)) return scenario.dummies.of(frame, declaration);
  if (ts.isEnumMember(declaration)) return compiler.program.getTypeChecker().getConstantValue(declaration) ?? new Unknown(at);
  if (declaration.getSourceFile().isDeclarationFile) {
    const value = readPublished(frame, symbol, declaration, at);
    return value instanceof Unknown ? new Unknown(value.node, value.reason, pathOf(frame.of(undefined), declaration)) : value;
  }

  const isVariable = ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration);
  const isConstant = isVariable
    ? ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const
    : ts.isFunctionDeclaration(declaration);
  const isTwice = isVariable && symbol.declarations!.filter(ts.isVariableDeclaration).length > 1;
  if (isTwice || (!isConstant && isReassigned(compiler, symbol))) return new Unknown(at, 'it is reassigned');
  if (mayBeUnset(compiler, declaration, at)) return new Unknown(at, 'it is a var, and may be read before it is set');
  if (isVariable) return readVariable(frame, declaration);

  const home = frame.around(declaration);
  const isStatic = hasModifier(compiler, declaration, ts.ModifierFlags.Static);
  if (isStatic && scenario.mayChange(compiler, declaration))
    return new Unknown(at, 'its class is handed to code that might write to it');
  if (ts.isFunctionDeclaration(declaration) || (ts.isMethodDeclaration(declaration) && isStatic))
    return new Closure(declaration, home);
  const value = ts.isExportAssignment(declaration)
    ? declaration.expression
    : ts.isPropertyDeclaration(declaration) && isStatic && declaration.initializer;
  return value ? home.once(declaration, () => home.read(value)) : new Unknown(at);
}

/** The value of a symbol that is not an import. `at` is where it is used. */
export function readSymbol(frame: Frame, symbol: ts.Symbol | undefined, at: ts.Node): Value {
  const { compiler } = frame;
  // Of a function's overloads, the one with the body.
  const declaration =
    symbol?.declarations?.find((each) => compiler.ts.isFunctionLike(each) && 'body' in each && each.body) ??
    symbol?.valueDeclaration;
  if (!declaration) return new Unknown(at);
  const own = compiler.isLibrary ? undefined : typekeyName(compiler, declaration);
  if (own) return apiExport(own, at);
  const value = readDeclaration(frame, symbol!, declaration, at);
  const isData = Object(value) !== value || Array.isArray(value) || (value instanceof Members && !!value.names);
  if (isData && !compiler.ts.isEnumMember(declaration)) frame.scenario.settings.add(declaration);
  return value;
}

export function readName(frame: Frame, name: ts.Identifier): Value {
  const { compiler } = frame;
  const symbol = symbolAt(compiler, name);
  const compiled = compiler.isLibrary && readCompiledName(frame, name, symbol);
  if (compiled) return compiled[0];
  const target = symbol && unaliased(compiler, symbol);
  const home = target?.declarations?.[0]?.getSourceFile();
  return !home || compiler.program.isSourceFileDefaultLibrary(home) ? readGlobal(name) : readSymbol(frame, target, name);
}
