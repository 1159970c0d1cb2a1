// What a call is given for the marker parameters that its caller left out.
import type * as ts from 'typescript';
import { type Compiler, memoised } from './compiler.js';
import { boundsOf } from './constraints.js';
import { discoverClasses } from './discovery.js';
import { siteOf } from './identity/packages.js';
import { type Marker, keyedType, markersOf, typekeyName } from './markers.js';
import { refuse } from './reasons.js';
import type { Argument, Call, Pattern } from './results.js';
import { referent } from './symbols.js';
import { asTuple, parametersOf } from './types/parameters.js';
import { definedMembers } from './types/unions.js';
import { byBranch, classArgument, describeFunction, keyOfClassValue } from './values.js';
import { type Place, templateOf } from './variables.js';
import { varyingCondition } from './varying-rules.js';
import { injectionsOf, wholeKey } from './whole-keys.js';

/** A call with something to fill. */
export interface Fillable {
  readonly call: Call;
  readonly signature: ts.Signature;
  readonly declaration: ts.SignatureDeclaration;
  readonly markers: readonly (Marker | undefined)[];
  /** How many arguments the caller wrote. */
  readonly given: number;
}

/** How many arguments a call has; unknown, if it spreads an array. */
function countArguments(compiler: Compiler, call: Call): number {
  const { ts, checker } = compiler;
  const lengthOf = ({ expression }: ts.SpreadElement): number => {
    const target = asTuple(compiler, checker.getTypeAtLocation(expression))?.target;
    return target && target.minLength === target.elementFlags.length ? target.minLength : Infinity;
  };
  return [...(call.arguments ?? [])].reduce((count, each) => count + (ts.isSpreadElement(each) ? lengthOf(each) : 1), 0);
}

/** The declaration of each signature of what is called. Asking which of them applies costs far more: it checks every argument. */
export const declarationsCalled = memoised((compiler, call: Call): ts.SignatureDeclaration[] => {
  const { ts, checker } = compiler;
  const constructs = ts.isNewExpression(call) || call.expression.kind === ts.SyntaxKind.SuperKeyword;
  // The check looks the name up in any case, and for a library's function that is enough.
  const named = constructs ? undefined : referent(compiler, call.expression);
  const declared = named && named.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Method) ? named.declarations : undefined;
  if (declared?.every(ts.isFunctionLike) && declared[0]?.getSourceFile().isDeclarationFile) return declared;
  const type = checker.getTypeAtLocation(call.expression);
  return definedMembers(compiler, checker.getBaseConstraintOfType(type) ?? type)
    .flatMap((member) => checker.getSignaturesOfType(member, constructs ? ts.SignatureKind.Construct : ts.SignatureKind.Call))
    .flatMap(({ declaration }) => (declaration && !ts.isJSDocSignature(declaration) ? declaration : []));
});

export const fillable = memoised((compiler, call: Call): Fillable | undefined => {
  if (!declarationsCalled(compiler, call).some((each) => markersOf(compiler, each))) return undefined;
  const signature = compiler.checker.getResolvedSignature(call);
  const declaration = signature?.declaration;
  if (!declaration || compiler.ts.isJSDocSignature(declaration)) return undefined;
  const markers = markersOf(compiler, declaration);
  const given = markers ? countArguments(compiler, call) : 0;
  return markers?.slice(given).some(Boolean) ? { call, signature, declaration, markers, given } : undefined;
});

const typeOfParameter = ({ checker }: Compiler, { signature }: Fillable, index: number): ts.Type =>
  checker.getTypeOfSymbol(signature.parameters[index]!);

/**
 * How the `T` of the `Reified<T>` at `index` was written: as a type argument, as the return type of a factory that is
 * passed, or as the type of what the call initialises.
 */
function spellingOf(
  compiler: Compiler,
  { call, declaration, signature }: Fillable,
  index: number,
  type: ts.Type,
): ts.TypeNode | undefined {
  const { ts, checker } = compiler;
  const parameter = signature.parameters[index]!.valueDeclaration;
  const declared = parameter && keyedType(compiler, checker.getTypeAtLocation(parameter));
  const owner = ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration;
  const position = owner.typeParameters?.findIndex((each) => checker.getTypeAtLocation(each) === declared) ?? -1;
  const first = call.typeArguments ? undefined : call.arguments?.[0];
  const returned = first && checker.getTypeAtLocation(first).getCallSignatures()[0]?.declaration?.type;
  const { parent } = call;
  const initialised =
    ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent) ? parent.type : undefined;
  const written = call.typeArguments
    ? [call.typeArguments[position], ...(position < 0 ? call.typeArguments : [])]
    : [returned, initialised];
  return written.find((node): node is ts.TypeNode => !!node && ts.isTypeNode(node) && checker.getTypeFromTypeNode(node) === type);
}

/** The key for the `Reified<T>` parameter at `index`. */
export function keyArgument(compiler: Compiler, target: Fillable, index: number, place: Place): Pattern {
  const type = keyedType(compiler, typeOfParameter(compiler, target, index)) ?? refuse({ kind: 'error-type' });
  const injected = /^(inject|get|getAsync)$/.test(typekeyName(compiler, target.declaration) ?? '');
  return wholeKey(compiler, type, { node: spellingOf(compiler, target, index, type), injected }, place);
}

/** The type that a rule's class must be, if the caller chose it. */
function productOf(compiler: Compiler, target: Fillable): ts.Type | undefined {
  if (target.declaration.typeParameters && !target.call.typeArguments) return undefined;
  return typeOfParameter(compiler, target, 0).getConstructSignatures()[0]?.getReturnType();
}

function signatureArgument(compiler: Compiler, type: ts.Type, call: Call): Argument {
  const { checker } = compiler;
  const [method, ...others] = checker.getPropertiesOfType(type);
  const own = type.getCallSignatures();
  const [signature, ...overloads] = method ? checker.getTypeOfSymbol(method).getCallSignatures() : own;
  const fits = signature && !overloads.length && !others.length && !(method && (own.length || method.name.startsWith('__@')));
  if (!fits || parametersOf(compiler, signature).some(({ rest }) => rest))
    refuse({ kind: 'not-a-factory-type', type: checker.typeToString(type) });
  return { kind: 'signature', method: method?.name, parameters: injectionsOf(compiler, signature, { at: call }, true) };
}

function argumentFor(compiler: Compiler, target: Fillable, index: number): Argument {
  const { ts, checker } = compiler;
  const { call, markers } = target;
  const first = call.arguments?.[0];
  const inner = (type: ts.Type, position: number): ts.Type =>
    checker.getTypeArguments(definedMembers(compiler, type)[0] as ts.TypeReference)[position]!;
  const marker = markers[index];
  switch (marker) {
    case 'Explicit':
    case 'Reified':
      return marker === 'Explicit' && !call.typeArguments
        ? { kind: 'skipped' }
        : { kind: 'key', key: keyArgument(compiler, target, index, { at: call }) };
    case 'Site':
      return {
        kind: 'site',
        site: siteOf(compiler, ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call),
      };
    case 'ConstructorOf':
    case 'ProductOf':
      if (!first || ts.isSpreadElement(first)) return { kind: 'class', described: undefined };
      return byBranch(compiler, first, (branch) =>
        classArgument(compiler, branch, productOf(compiler, target), marker === 'ProductOf'),
      );
    case 'KeyOfClass':
      if (!first || ts.isSpreadElement(first)) return { kind: 'class', described: undefined };
      return byBranch(compiler, first, (branch) => {
        const key = keyOfClassValue(compiler, branch, { at: call });
        return key ? { kind: 'key', key } : { kind: 'class', described: undefined };
      });
    case 'VaryingAt': {
      const template = templateOf(compiler, first);
      const condition = template && varyingCondition(compiler, template);
      return condition ? { kind: 'site', site: siteOf(compiler, condition) } : { kind: 'skipped' };
    }
    case 'ConstraintsOf': {
      const template = templateOf(compiler, first);
      const bounds = template ? boundsOf(compiler, template) : [];
      return bounds.some(Boolean) ? { kind: 'constraints', bounds } : { kind: 'skipped' };
    }
    case 'ParametersOf':
    case 'HandlerParameters': {
      const fn = marker === 'ParametersOf' ? first : call.arguments?.[1];
      if (!fn || ts.isSpreadElement(fn)) refuse({ kind: 'opaque-factory' });
      return byBranch(compiler, fn, (branch) => ({ kind: 'parameters', parameters: describeFunction(compiler, branch) }));
    }
    case 'SignatureOf':
      return signatureArgument(compiler, definedMembers(compiler, inner(typeOfParameter(compiler, target, index), 2))[0]!, call);
    case 'ClassesOf': {
      const wanted = keyedType(compiler, inner(inner(typeOfParameter(compiler, target, index), 0), 0))!;
      // The classes are chosen while compiling, so the type must be known then.
      if (wholeKey(compiler, wanted, {}, { at: call }).term.free)
        refuse({ kind: 'not-substitutable', type: checker.typeToString(wanted) });
      return { kind: 'classes', found: discoverClasses(compiler, call, wanted) };
    }
    case 'VariablesOf': {
      const template = templateOf(compiler, first);
      if (!template || template.parameters.length) refuse({ kind: 'template-not-inline' }, first);
      return { kind: 'variables', template, names: template.typeParameters?.map(({ name }) => name.text) ?? [] };
    }
    case undefined:
      return { kind: 'skipped' };
  }
}

/** The arguments to add to a call. */
export const addedArguments = memoised((compiler, call: Call): readonly Argument[] => {
  const target = fillable(compiler, call);
  const added = target
    ? target.markers.slice(target.given).map((_, index) => argumentFor(compiler, target, target.given + index))
    : [];
  while (added.at(-1)?.kind === 'skipped') added.pop();
  return added;
});
