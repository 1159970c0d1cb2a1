// Follows an array, an object, a class or a function forwards, through variables, containers, parameters and returns, and notes
// what is done with it. Any use that is not known to be harmless counts as handing it to code that may do anything.
import type * as ts from 'typescript';
import type { Compiler } from '../../analysis/compiler.js';
import { boundSymbol } from '../../analysis/internals.js';
import { marksOn } from '../../analysis/markers.js';
import { expressionOf, isWrapper, isWritten, namesLike, referencesTo } from '../../analysis/references.js';
import type { Call } from '../../analysis/results.js';
import { referent } from '../../analysis/symbols.js';
import { type FunctionNode, calleesOf, foreignNameOf, functionsOf, parametersOf } from './callees.js';
import { publishedAs, wholeUsesOf } from './exports.js';
import * as known from './known-calls.js';
import { exportedAs } from './library-syntax.js';
import {
  type ClassNode,
  type Member,
  accessesOf,
  extenderOf,
  isKnownOutside,
  isStatic,
  lineOf,
  nameOfMember,
  ownerOf,
  thisesOf,
} from './members.js';
import { pushesTo } from './updates.js';

/** What is done with a value. */
export interface Uses {
  /** The properties that are assigned or deleted. `ANY` stands for a computed name. */
  readonly written: Set<string>;
  /** The methods that are called on it. */
  readonly methods: Set<string>;
  /** Where it is called, constructed or rendered; or passed to a function in known-calls.ts, or of typekey's, that calls it. */
  readonly calls: Map<Call | ts.JsxOpeningLikeElement, 'callee' | 'argument'>;
  /** The first place where it goes out of sight. */
  escape?: ts.Node;
}

/**
 * Where the value lies within the expression at hand, outermost first: `['rules', ITEM]` for `{ rules: [value] }`. A step is a
 * property's name, or one of the three below. A promise of something counts as that thing.
 */
type Path = readonly string[];
export const ANY = '[?]';
/** An item of an array, at any depth of arrays. */
const ITEM = '[]';
const RESULT = '()';

const LONGEST_PATH = 6;

const inArray = (path: Path): Path => (path[0] === ITEM ? path : [ITEM, ...path]);

/** The paths within what is read under `name`. */
function under([step, ...rest]: Path, name: string): Path[] {
  if (step === ITEM) return name === ANY || /^\d+$/.test(name) ? [rest, inArray(rest)] : [];
  return step !== undefined && step !== RESULT && (step === name || step === ANY || name === ANY) ? [rest] : [];
}

/** Finds the compiled function of a library that a callee names. */
export type FindPublished = (compiler: Compiler, callee: ts.Expression) => [Compiler, FunctionNode] | undefined;

export class Flow {
  constructor(
    private readonly compiler: Compiler,
    private readonly findPublished: FindPublished,
    readonly uses: Uses = { written: new Set(), methods: new Set(), calls: new Map() },
    private readonly seen = new Map<ts.Node, Set<string>>(),
  ) {}

  /** Follows the value of an expression, or of a declaration. */
  from(node: ts.Node, path: Path = []): this {
    const { ts } = this.compiler;
    const seen = this.seen.get(node) ?? this.seen.set(node, new Set()).get(node)!;
    if (seen.has(path.join())) return this;
    seen.add(path.join());
    if (path.length > LONGEST_PATH) this.escape(node);
    else if (ts.isClassLike(node)) this.class(node, path);
    else if (ts.isExpression(node)) this.expression(node, path);
    else this.declaration(node as ts.NamedDeclaration, path);
    return this;
  }

  private all(nodes: readonly ts.Node[], ...paths: Path[]): void {
    for (const path of paths) for (const node of nodes) this.from(node, path);
  }

  private within(compiler: Compiler): Flow {
    return new Flow(compiler, this.findPublished, this.uses, this.seen);
  }

  private escape(node: ts.Node): void {
    this.uses.escape ??= node;
  }

  private class(node: ClassNode, path: Path): void {
    const { compiler } = this;
    const { ts } = compiler;
    const statics = lineOf(compiler, node)
      .flatMap(({ members }) => members)
      .filter((each) => isStatic(compiler, each));
    const isDecorated = (each: ts.Node): boolean =>
      ((ts.canHaveDecorators(each) && ts.getDecorators(each)) || []).length > marksOn(compiler, each, 'injectable').length;
    if ([node, ...statics].some(isDecorated)) this.escape(node);
    this.all(
      statics.flatMap((each) => thisesOf(compiler, each)),
      path,
    );
    if (ts.isClassExpression(node)) this.expression(node, path);
    if (node.name || ts.isClassDeclaration(node)) this.named(node, path);
  }

  private declaration(node: ts.NamedDeclaration, path: Path): void {
    const { compiler } = this;
    const { ts } = compiler;
    const { name, parent } = node;
    const step = nameOfMember(node) ?? ANY;
    if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))) {
      for (const each of name.elements) {
        if (!ts.isBindingElement(each)) continue;
        const own = ts.isArrayBindingPattern(name)
          ? ANY
          : (nameOfMember({ name: each.propertyName ?? each.name } as Member) ?? ANY);
        this.all([each], ...(each.dotDotDotToken ? [path].filter(({ length }) => length) : under(path, own)));
      }
    } else if (ts.isObjectLiteralExpression(parent)) this.from(parent, [step, ...path]);
    else if (ts.isClassElement(node) && isStatic(compiler, node)) this.from(parent, [step, ...path]);
    else {
      if (ownerOf(compiler, node)) this.member(node as Member, path);
      if (!ts.isClassElement(node)) this.named(node, path);
    }
  }

  /** A member of a class's objects goes wherever its name is read. */
  private member(member: Member, path: Path): void {
    const { compiler } = this;
    if (compiler.project || !nameOfMember(member)) return this.escape(member);
    if (isKnownOutside(compiler, member)) this.escape(member);
    this.all(
      accessesOf(compiler, member).filter((each) => !isWritten(compiler, each)),
      path,
    );
    for (const { parent: access } of namesLike(compiler, '](')) {
      const view = compiler.checker.getTypeAtLocation((access as ts.ElementAccessExpression).expression);
      if (view.getProperty(nameOfMember(member)!)?.declarations?.includes(member)) this.from(access, path);
    }
  }

  /** A variable, a parameter, a function or a class goes wherever it is named. */
  private named(declaration: ts.NamedDeclaration, path: Path): void {
    const { compiler } = this;
    const { ts } = compiler;
    const symbol = (declaration.name && referent(compiler, declaration.name)) ?? boundSymbol(declaration)!;
    const pushes = pushesTo(compiler, declaration);
    const names = referencesTo(compiler, symbol).filter(({ parent }) => !pushes.some(({ expression }) => expression === parent));
    this.names(names, path);
    if (ts.findAncestor(declaration.parent, ts.isFunctionLike)) return;
    if (compiler.project) return this.exported(exportedAs(compiler, declaration.name ?? declaration), path);
    for (const [use, name] of wholeUsesOf(compiler, symbol)) this.from(use, [name, ...path]);
  }

  private names(names: readonly (ts.Identifier | ts.StringLiteralLike)[], path: Path): void {
    const { compiler } = this;
    const { ts } = compiler;
    for (const name of names) {
      const { parent } = name;
      const node = expressionOf(compiler, name);
      const isName = node === name && (parent as ts.NamedDeclaration).name === name && !ts.isShorthandPropertyAssignment(parent);
      if (ts.isBindingElement(parent) && parent.initializer !== name) this.from(parent, path);
      // A library's imports are not resolved, so its names are followed by their text.
      else if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) {
        if (compiler.project && !isName) this.exported(parent.name.text, path);
      } else if (!isName && !isWritten(compiler, node)) this.from(node, path);
    }
  }

  /** What a library exports goes wherever any library, or the project, uses that name. */
  private exported(name: string | undefined, path: Path): void {
    const { compiler } = this;
    if (name === undefined) return;
    this.names(namesLike(compiler, name), path);
    this.within(compiler.project!).all(publishedAs(compiler.project!, name), path);
  }

  private expression(node: ts.Expression, path: Path): void {
    const { compiler } = this;
    const { ts } = compiler;
    const { parent } = node;
    if (ts.isObjectLiteralExpression(node))
      for (const each of node.properties)
        this.all(thisesOf(compiler, ts.isPropertyAssignment(each) ? each.initializer : each), path);
    const exported = compiler.project && exportedAs(compiler, node);
    if (exported) return this.exported(exported, path);

    const subclass = extenderOf(compiler, node);
    if (subclass) this.from(subclass, path);
    else if (isWrapper(compiler, parent) || ts.isAwaitExpression(parent) || ts.isExpressionWithTypeArguments(parent))
      this.from(parent, path);
    else if (ts.isConditionalExpression(parent)) this.all(parent.condition === node ? [] : [parent], path);
    else if (ts.isBinaryExpression(parent)) this.operand(parent, node, path);
    else if (ts.isArrayLiteralExpression(parent)) this.from(parent, inArray(path));
    else if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) this.spread(parent, path);
    else if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) {
      if (parent.expression === node) this.access(parent, path);
    } else if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      if (parent.expression === node) this.called(parent, path);
      else this.argument(parent, node, path);
    } else if (ts.isJsxOpeningLikeElement(parent)) this.called(parent, path);
    else if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) {
      const { tagName } = parent.parent.parent.parent;
      if (foreignNameOf(compiler, tagName).startsWith('typekey.')) return;
      this.passed(node, functionsOf(compiler, tagName as ts.Expression), 0, [parent.parent.name.getText(), ...path]);
    } else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
      const fn = ts.findAncestor(parent, ts.isFunctionLike)!;
      this.from(fn, ts.isGetAccessor(fn) ? path : [RESULT, ...path]);
    } else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
      this.all(parent.initializer.declarations, ...under(path, ANY));
    else if (
      ts.isShorthandPropertyAssignment(parent) ||
      ts.isExportAssignment(parent) ||
      (parent as ts.PropertyAssignment).initializer === node
    )
      this.from(parent, path);
    else if (!this.onlyTests(parent)) this.escape(node);
  }

  /** Whether a node only looks at the expression in it. */
  private onlyTests({ kind }: ts.Node): boolean {
    const { SyntaxKind: kinds } = this.compiler.ts;
    return [
      kinds.IfStatement,
      kinds.WhileStatement,
      kinds.ForInStatement,
      kinds.SwitchStatement,
      kinds.CaseClause,
      kinds.ExpressionStatement,
      kinds.PrefixUnaryExpression,
      kinds.TypeOfExpression,
      kinds.VoidExpression,
      kinds.TemplateSpan,
      kinds.JsxClosingElement,
    ].includes(kind);
  }

  private operand(parent: ts.BinaryExpression, node: ts.Node, path: Path): void {
    const { compiler } = this;
    const { SyntaxKind: kinds } = compiler.ts;
    const { left, operatorToken } = parent;
    const isAssigned = node !== left && isWritten(compiler, left);
    if (isAssigned) {
      const target = referent(compiler, left)?.valueDeclaration;
      if (target && (compiler.ts.isIdentifier(left) || ownerOf(compiler, target))) this.from(target, path);
      else this.escape(node);
    }
    const passing = [kinds.AmpersandAmpersandToken, kinds.BarBarToken, kinds.QuestionQuestionToken, kinds.CommaToken];
    if (isAssigned || passing.includes(operatorToken.kind)) this.from(parent, path);
  }

  /** A spread copies an array or an object, and shares what that holds. */
  private spread(spread: ts.SpreadElement | ts.SpreadAssignment, path: Path): void {
    const { ts } = this.compiler;
    const { parent } = spread;
    if (!path.length) return;
    if (ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent)) this.from(parent, path);
    else for (const each of under(path, ANY)) this.argument(parent, spread, each);
  }

  private access(access: ts.AccessExpression, path: Path): void {
    const { compiler, uses } = this;
    const { ts } = compiler;
    const { parent } = access;
    const key = ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
    const name = ts.isPropertyAccessExpression(access) || ts.isLiteralExpression(key) ? (key as ts.Identifier).text : ANY;
    if (isWritten(compiler, access)) return void (path.length || uses.written.add(name));
    this.all([access], ...under(path, name));
    const isCalled = ts.isCallExpression(parent) && parent.expression === access;
    if (isCalled && !path.length) uses.methods.add(name);
    if (!isCalled || !foreignNameOf(compiler, access)) return;

    // A method of the language's own, on a function, a promise or an array.
    const [callback] = parent.arguments;
    if (name === 'bind' || name === 'call' || name === 'apply') this.escape(access);
    else if (name === 'then') this.passed(access, callback && functionsOf(compiler, callback), 0, path);
    else if (known.ITERATES.test(`.${name}`) && callback && foreignNameOf(compiler, callback) !== 'Boolean') {
      const callees = functionsOf(compiler, callback);
      if (callees || path.length) this.passed(access, callees, 2, path);
      for (const each of under(path, ANY)) this.passed(access, callees, 0, each);
    }
    if (path[0] !== ITEM || /^(push|unshift|map|flatMap|forEach|some|every|includes|indexOf|join)$/.test(name)) return;
    if (known.READING_METHOD.test(name)) this.all([parent], ...under(path, ANY));
    else this.escape(access);
  }

  private called(call: Call | ts.JsxOpeningLikeElement, path: Path): void {
    const { ts } = this.compiler;
    if (!path.length) this.uses.calls.set(call, 'callee');
    else if (path[0] === RESULT && !ts.isJsxOpeningLikeElement(call)) this.from(call, path.slice(1));
  }

  private argument(call: Call, node: ts.Node, path: Path): void {
    const { compiler, uses } = this;
    const { ts } = compiler;
    const args: readonly ts.Node[] = call.arguments!;
    const index = args.indexOf(node);
    const name = foreignNameOf(compiler, call.expression);
    const isOurs = name.startsWith('typekey.') && !known.HANDS_OUT.test(name);
    if (isOurs || known.ITERATES.test(name) || known.GIVES_RESULT.test(name)) {
      if (!path.length) uses.calls.set(call, 'argument');
      else if (path[0] !== RESULT) return;
      else if (known.GIVES_RESULT.test(name)) this.all([call], path.slice(1), inArray(path.slice(1)));
      else if (known.TAKES_FACTORY.test(name)) this.escape(node);
      return;
    }
    const receiver = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : undefined;
    const array = receiver && referent(compiler, receiver)?.valueDeclaration;
    if (known.ONLY_READS.test(name)) return;
    if (known.GIVES_BACK.test(name)) this.from(call, path);
    else if (known.LISTS_CONTENTS.test(name) && args.length === 1) this.all([call], ...under(path, ANY).map(inArray));
    else if (name === '.concat') this.all([call], inArray(path));
    else if (array && pushesTo(compiler, array).includes(call as ts.CallExpression)) this.from(array, inArray(path));
    // `this.method.bind(this)`: the method's own `this` is followed.
    else if (name === '.bind' && ts.isPropertyAccessExpression(receiver!) && receiver.expression.getText() === node.getText())
      return;
    else if (name === 'Reflect.construct' && !path.length) uses.calls.set(call, 'callee');
    else if (/^(Object|Reflect)\./.test(name) && !path.length) {
      if (index === 0) uses.written.add(ANY);
      else if (name !== 'Object.assign') this.escape(node);
    } else if (args.slice(0, index + 1).some(ts.isSpreadElement)) {
      const callees = calleesOf(compiler, call);
      for (let at = 0; at < Math.max(1, ...(callees ?? []).map((each) => each.parameters.length)); at++)
        this.passed(node, callees, at, path);
    } else {
      const callees = calleesOf(compiler, call);
      const [library, published] = (!callees && this.findPublished(compiler, call.expression)) || [];
      if (library) this.within(library).passed(node, [published!], index, path);
      else this.passed(node, callees, index, path);
    }
  }

  /** The value goes to parameter `index` of each of these functions. */
  private passed(node: ts.Node, callees: readonly FunctionNode[] | undefined, index: number, path: Path): void {
    if (!callees || callees.some((each) => /\barguments\b[[.,)]/.test(each.getText()))) return this.escape(node);
    for (const parameters of callees.map(parametersOf)) {
      const parameter = parameters[Math.min(index, parameters.length - 1)];
      if (parameter?.dotDotDotToken) this.from(parameter, inArray(path));
      else if (index < parameters.length) this.from(parameter!, path);
    }
  }
}
