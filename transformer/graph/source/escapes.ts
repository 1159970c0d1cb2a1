// Whether an array or an object might be changed after it is made. This follows the value forwards, from its literal
// through variables, containers, parameters and returns. Whatever is not known to be a mere reading counts as a change.
import type * as ts from 'typescript';
import { remember } from '../../../runtime/maps.js';
import type { Compiler } from '../../analysis/compiler.js';
import { boundSymbol } from '../../analysis/internals.js';
import { typekeyName } from '../../analysis/markers.js';
import type { Recorded } from '../../analysis/reads.js';
import { referent } from '../../analysis/symbols.js';
import { functionOf, receiverOf } from './callees.js';
import { containingObjectOf, isOpenToOthers, thisesIn, wholeUsesOf } from './containing-objects.js';
import { exportedAs, isTypekeyCallee } from './library-syntax.js';
import { type Member, accessesOf, ownerOf } from './members.js';
import { pushesTo } from './pushes.js';
import {
  expressionOf,
  isWrapper,
  isWritten,
  namesLike,
  namesThroughInterfaces,
  referencesTo,
} from '../../analysis/references.js';

const READING_METHODS = /^(map|flatMap|flat|filter|concat|slice|forEach|some|every|find|findIndex|includes|indexOf|at|join)$/;
/** What a factory returns is handed on, as the argument of `toValue` is. */
const TAKES_FACTORY = /\b(toFactory|toAsyncFactory|withFactory|provide|call)$/;

/** Finds the compiled function of a library that a callee names. */
export type FindPublished = (
  compiler: Compiler,
  callee: ts.Expression,
) => { node: ts.FunctionLikeDeclaration; compiler: Compiler } | undefined;

class Flow {
  private readonly seen = { values: new Set<unknown>(), results: new Set<unknown>() };

  constructor(
    private readonly compiler: Compiler,
    private readonly findPublished: FindPublished,
  ) {}

  /** Whether the value of `node`, or anything within it, might be changed. */
  value(node: ts.Node): boolean {
    const { compiler } = this;
    const { ts } = compiler;
    const { parent } = node;
    if (this.seen.values.has(node)) return false;
    this.seen.values.add(node);

    const exported = compiler.isLibrary ? exportedAs(compiler, node) : undefined;
    if (exported) return namesLike(compiler, exported).some((name) => this.use(name));
    if (isWrapper(compiler, parent) || ts.isArrayLiteralExpression(parent) || ts.isAwaitExpression(parent))
      return this.value(parent);
    if (ts.isConditionalExpression(parent)) return parent.condition !== node && this.value(parent);
    if (ts.isBinaryExpression(parent)) return this.operand(parent, node);
    if (ts.isSpreadElement(parent))
      return !ts.isArrayLiteralExpression(parent.parent) ? this.spreadArgument(parent) : this.part(parent, parent.parent);
    if (ts.isObjectLiteralExpression(parent.parent ?? parent)) return this.value(parent.parent);
    if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) return this.member(parent);
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return this.argument(parent, node);
    if (ts.isJsxExpression(parent)) return !this.isTypekeysProp(parent);
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent))
      return this.result(ts.findAncestor(parent, ts.isFunctionLike)!);
    if (ts.isForInStatement(parent)) return false;
    if (ts.isForOfStatement(parent))
      return !ts.isVariableDeclarationList(parent.initializer) || this.variable(parent.initializer.declarations[0]!);
    if (
      ts.isVariableDeclaration(parent) ||
      ts.isParameter(parent) ||
      ts.isBindingElement(parent) ||
      ts.isExportAssignment(parent)
    )
      return this.variable(parent);
    if (ts.isPropertyDeclaration(parent)) return ownerOf(compiler, parent) ? this.field(parent) : this.variable(parent);
    return !(
      ts.isIfStatement(parent) ||
      ts.isPrefixUnaryExpression(parent) ||
      ts.isTypeOfExpression(parent) ||
      ts.isExpressionStatement(parent)
    );
  }

  /** Whether what a declaration holds might be changed. */
  variable(declaration: ts.NamedDeclaration): boolean {
    const { compiler } = this;
    const { ts } = compiler;
    const { name } = declaration;
    if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)))
      return [...name.elements].some((each) => ts.isBindingElement(each) && this.variable(each));
    if (this.seen.values.has(declaration) || (name && !this.mayHoldContainer(name))) return false;
    this.seen.values.add(declaration);
    // A parameter property lives on in its object.
    if (ts.isParameter(declaration) && ownerOf(compiler, declaration) && this.field(declaration)) return true;
    const pushes = pushesTo(compiler, declaration);
    const uses = this.references(declaration).filter(({ parent }) => !pushes.some(({ expression }) => expression === parent));
    return uses.some((each) => this.use(each)) || this.containingObject(declaration);
  }

  /** Whether what a field of an object holds might be changed. Reading the field tells whether it is given another value. */
  private field(member: Member): boolean {
    const { compiler } = this;
    if (compiler.isLibrary || this.seen.results.has(member)) return compiler.isLibrary;
    this.seen.results.add(member);
    return accessesOf(compiler, member).some((each) =>
      compiler.ts.isBindingElement(each) ? this.variable(each) : !isWritten(compiler, each) && this.part(each),
    );
  }

  /** Whether the class, namespace or module that has a declaration might be changed. */
  containingObject(declaration: ts.NamedDeclaration): boolean {
    const { compiler } = this;
    const containing = compiler.isLibrary ? undefined : containingObjectOf(compiler, declaration);
    return (
      !!containing &&
      (isOpenToOthers(compiler, declaration) || wholeUsesOf(compiler, containing).some((each) => this.value(each)))
    );
  }

  private references(declaration: ts.NamedDeclaration): ReturnType<typeof referencesTo> {
    const { compiler } = this;
    return referencesTo(compiler, (declaration.name && referent(compiler, declaration.name)) ?? boundSymbol(declaration)!);
  }

  private use(name: ts.Identifier | ts.StringLiteralLike): boolean {
    const { compiler } = this;
    const { ts } = compiler;
    const { parent } = name;
    if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent))
      return compiler.isLibrary && parent.name.text !== name.text && this.variable(parent);
    if (ts.isBindingElement(parent) && parent.initializer !== name) return this.variable(parent);
    if (
      (parent as ts.NamedDeclaration).name === name &&
      !ts.isPropertyAccessExpression(parent) &&
      !ts.isShorthandPropertyAssignment(parent)
    )
      return false;
    const node = expressionOf(compiler, name);
    // In a library, `exports.rules = …` is how the value got its name.
    return isWritten(compiler, node) ? !compiler.isLibrary : this.value(node);
  }

  private operand(parent: ts.BinaryExpression, node: ts.Node): boolean {
    const { compiler } = this;
    const { SyntaxKind } = compiler.ts;
    const { kind } = parent.operatorToken;
    const target =
      kind === SyntaxKind.EqualsToken && node === parent.right ? referent(compiler, parent.left)?.valueDeclaration : undefined;
    if (target && ownerOf(compiler, target)) return this.field(target as Member) || this.value(parent);
    if (kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment) return true;
    const passing = [
      SyntaxKind.AmpersandAmpersandToken,
      SyntaxKind.BarBarToken,
      SyntaxKind.QuestionQuestionToken,
      SyntaxKind.CommaToken,
    ];
    return passing.includes(kind) && this.value(parent);
  }

  /** `part` is taken out of the value, and goes on as `whole`. */
  private part(part: ts.Node, whole = part): boolean {
    return this.mayHoldContainer(part) && this.value(whole);
  }

  private spreadArgument(spread: ts.SpreadElement): boolean {
    const call = spread.parent as ts.CallExpression;
    const array = this.pushedOnto(call);
    if (array) return this.mayHoldContainer(spread) && this.variable(array);
    return (
      this.mayHoldContainer(spread) &&
      !this.isTypekeys(call) &&
      (receiverOf(this.compiler, call)?.parameters.some((each) => this.variable(each)) ?? true)
    );
  }

  private member(access: ts.PropertyAccessExpression | ts.ElementAccessExpression): boolean {
    const { compiler } = this;
    const { ts } = compiler;
    const { parent } = access;
    if (isWritten(compiler, access)) return true;
    if (!ts.isCallExpression(parent) || parent.expression !== access) return this.part(access);
    // An object's own function has a hold on it only through `this`.
    const own = functionOf(compiler, access);
    if (own) return !ts.isArrowFunction(own) && thisesIn(compiler, own).length > 0;
    if (!ts.isPropertyAccessExpression(access) || !READING_METHODS.test(access.name.text)) return true;
    const takesCallback = !/^(concat|slice|flat|includes|indexOf|at|join)$/.test(access.name.text);
    const reads = (argument: ts.Expression): boolean =>
      !takesCallback ||
      argument.getText() === 'Boolean' ||
      !(functionOf(compiler, argument)?.parameters.some((each) => this.variable(each)) ?? true);
    return !parent.arguments.every(reads) || this.part(parent);
  }

  private argument(call: ts.CallExpression | ts.NewExpression, node: ts.Node): boolean {
    const { ts } = this.compiler;
    const { expression } = call;
    const args = call.arguments ?? ([] as readonly ts.Expression[]);
    if (this.isTypekeys(call) || expression.getText() === 'Object.keys') return false;
    const array = this.pushedOnto(call);
    if (array) return this.variable(array);
    const isBuiltIn =
      /^(Object\.(freeze|values|entries)|Promise\.(resolve|all))$|\.concat$/.test(expression.getText()) &&
      !functionOf(this.compiler, expression);
    if (isBuiltIn) return this.value(call);
    const index = args.indexOf(node as ts.Expression);
    const own = receiverOf(this.compiler, call);
    const published = own || this.compiler.isLibrary ? undefined : this.findPublished(this.compiler, expression);
    const parameters = (own ?? published?.node)?.parameters.filter(({ name }) => name.getText() !== 'this');
    if (!parameters || args.slice(0, index).some(ts.isSpreadElement)) return true;
    const parameter = parameters[index] ?? parameters.at(-1);
    // The library can't see what the project does with a value that it hands back.
    return (
      !!parameter &&
      (published ? escapes(published.compiler, parameter, this.findPublished) || this.value(call) : this.variable(parameter))
    );
  }

  /** Whether what a function returns might be changed. */
  private result(fn: ts.SignatureDeclaration): boolean {
    const { compiler } = this;
    const { ts } = compiler;
    if (this.seen.results.has(fn)) return false;
    this.seen.results.add(fn);
    // A method may be called through any supertype, so each use of its name counts.
    if (ownerOf(compiler, fn)) {
      const isChanged = (each: ts.Node): boolean =>
        ts.isBindingElement(each) || (ts.isGetAccessor(fn) ? this.part(each) : this.functionValue(each));
      return compiler.isLibrary || accessesOf(compiler, fn as Member).some(isChanged);
    }
    if (ts.isFunctionDeclaration(fn) || ts.isMethodDeclaration(fn)) return this.callers(fn);
    return ts.isGetAccessor(fn) || this.functionValue(fn);
  }

  private callers(declaration: ts.NamedDeclaration): boolean {
    const { compiler } = this;
    const { ts } = compiler;
    // A call through an interface, or by a computed name, does not name the declaration. It counts as a change of the object.
    const isMember = ts.isObjectLiteralExpression(declaration.parent);
    if (isMember && this.value(declaration.parent)) return true;
    const detached = isMember ? namesThroughInterfaces(compiler, declaration.name!.getText()) : [];
    return [...this.references(declaration), ...detached].some((name) => {
      const node = expressionOf(compiler, name);
      if (ts.isBindingElement(node.parent) && node.parent.initializer !== node) return this.renamed(node.parent);
      const isName =
        (node.parent as ts.NamedDeclaration).name === node ||
        ts.isExportSpecifier(node.parent) ||
        ts.isImportSpecifier(node.parent);
      return ts.isShorthandPropertyAssignment(node.parent) || (!isName && !isWritten(compiler, node) && this.functionValue(node));
    });
  }

  /** Whether the result of the function that `node` is might be changed, by whoever calls it. */
  private functionValue(node: ts.Node): boolean {
    const { compiler } = this;
    const { ts } = compiler;
    const { parent } = node;
    if (this.seen.results.has(parent)) return false;
    const exported = compiler.isLibrary ? exportedAs(compiler, node) : undefined;
    if (exported) {
      this.seen.results.add(parent);
      const uses = namesLike(compiler, exported).map((name) => expressionOf(compiler, name));
      return uses.some((use) => ts.isPropertyAccessExpression(use) && !isWritten(compiler, use) && this.functionValue(use));
    }
    if (isWrapper(compiler, parent) || (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.CommaToken))
      return this.functionValue(parent);
    if (ts.isCallExpression(parent)) {
      const collects = parent.expression === node || /\.(map|flatMap)$/.test(parent.expression.getText());
      return collects ? this.value(parent) : !this.isTypekeys(parent) || TAKES_FACTORY.test(parent.expression.getText());
    }
    return (
      !(ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isExportAssignment(parent)) ||
      this.renamed(parent)
    );
  }

  /** Whether the result of a function might be changed, by whoever calls it under the name that `declaration` gives it. */
  private renamed(declaration: ts.NamedDeclaration): boolean {
    if (this.seen.results.has(declaration)) return false;
    this.seen.results.add(declaration);
    return this.callers(declaration);
  }

  /** The array that a call pushes onto, if that stays in sight. */
  private pushedOnto(call: ts.CallExpression | ts.NewExpression): ts.Declaration | undefined {
    const { compiler } = this;
    const array = compiler.ts.isPropertyAccessExpression(call.expression)
      ? referent(compiler, call.expression.expression)?.valueDeclaration
      : undefined;
    return array && pushesTo(compiler, array).includes(call as ts.CallExpression) ? array : undefined;
  }

  private isTypekeysProp({ parent }: ts.JsxExpression): boolean {
    const { compiler } = this;
    return (
      compiler.ts.isJsxAttribute(parent) &&
      !!typekeyName(compiler, referent(compiler, parent.parent.parent.tagName)?.valueDeclaration)
    );
  }

  private isTypekeys(call: ts.CallExpression | ts.NewExpression): boolean {
    const { compiler } = this;
    if (compiler.isLibrary) return isTypekeyCallee(compiler, call.expression);
    const declaration = compiler.checker.getResolvedSignature(call)?.declaration;
    // `toValue` and `supply` hand their argument on, to who knows whom.
    return !/^(toValue|supply|)$/.test(typekeyName(compiler, declaration) ?? '');
  }

  /** By its type: rules, keys and scopes are immutable, as primitives and functions are here. Options and static fields are not. */
  private mayHoldContainer(node: ts.Node): boolean {
    const { compiler } = this;
    const { ts, checker } = compiler;
    const isField = ({ valueDeclaration }: ts.Symbol): boolean =>
      !!valueDeclaration && ts.isPropertyDeclaration(valueDeclaration);
    const isInert = (type: ts.Type): boolean =>
      type.isUnion()
        ? type.types.every(isInert)
        : type.isIntersection()
          ? type.types.some(isInert)
          : type.flags & ts.TypeFlags.Object
            ? !/^$|Options$/.test(typekeyName(compiler, type.symbol?.declarations?.[0]) ?? '') ||
              (type.getCallSignatures().length + type.getConstructSignatures().length > 0 && !type.getProperties().some(isField))
            : !(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable | ts.TypeFlags.NonPrimitive));
    return compiler.isLibrary || !isInert(checker.getTypeAtLocation(node));
  }
}

/**
 * Whether the array or object that an expression makes, or that a declaration holds, might be changed. For a static member:
 * whether code that does not name it might give it another value.
 */
export function escapes(compiler: Compiler, node: ts.Node, findPublished: FindPublished): boolean {
  const { ts } = compiler;
  const follow = (): boolean => {
    const flow = new Flow(compiler, findPublished);
    if (ts.isClassElement(node)) return flow.containingObject(node);
    return ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node)
      ? flow.variable(node)
      : flow.value(node);
  };
  const known = compiler.tableOf<ts.Node, Recorded<boolean>>(escapes);
  return compiler.reads.use(remember(known, node, () => compiler.reads.record(follow)));
}
