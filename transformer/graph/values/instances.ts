// The objects of the project's classes: their fields and methods.
import type * as ts from 'typescript';
import { required } from '../../../runtime/composition/optional.js';
import { KEY } from '../../../runtime/keys/built-in.js';
import { remember } from '../../../runtime/maps.js';
import { marksOn } from '../../analysis/markers.js';
import { unlessRefused } from '../../analysis/reasons.js';
import { isWritten } from '../../analysis/references.js';
import { contains, hasModifier } from '../../analysis/symbols.js';
import { wholeKey } from '../../analysis/whole-keys.js';
import { flatMap } from '../choice.js';
import { parametersOf } from '../source/callees.js';
import { ANY } from '../source/flow.js';
import {
  type ClassNode,
  type Member,
  accessesOf,
  constructorIn,
  lineOf,
  mayBeReplaced,
  memberIn,
  ownerOf,
  thisesOf,
} from '../source/members.js';
import { assignedValue } from './assignments.js';
import { argumentsOf, callClosure } from './calls.js';
import { partOf } from './conditions.js';
import { Describer, orUnknown } from './descriptions.js';
import { providedBy } from './injectors.js';
import { Builder, Closure, type Frame, HeldInjector, type Lazy, Members, Real, Unknown, type Value, realOf } from './model.js';
import { momentOf } from './objects.js';

/** What `injector` gives for each parameter of a function. */
export const injectedArguments = (frame: Frame, fn: ts.SignatureDeclaration, injector: () => Value): Lazy[] =>
  parametersOf(fn).map((at) => () => {
    const { compiler } = frame;
    const spelling = { node: at.type, injected: true };
    const pattern = unlessRefused(() => wholeKey(compiler, compiler.checker.getTypeAtLocation(at), spelling, { at }));
    return orUnknown(at, () => {
      const key = pattern ? required(new Describer(frame.around(fn)).key(pattern)) : new Unknown(at, 'injected');
      if (!(key instanceof Unknown) && key.head === KEY) return Real.of(key.parts[0]);
      return flatMap(injector(), (each) => (each instanceof HeldInjector ? providedBy(each, key, at) : each));
    });
  });

/** How an object is made: by a `new` with these arguments, or else by an injector or out of sight. */
type Origin = { readonly call: ts.NewExpression; readonly args: readonly Lazy[] } | Builder;

export class Instance extends Members {
  private readonly frames = new Map<ts.Node, Frame>();
  private readonly unknown: Unknown;

  /** With `stage`, it is `whole` as it is seen from that place in a constructor or a field, when later fields are not yet set. */
  constructor(
    readonly node: ClassNode,
    private readonly outer: Frame,
    readonly origin: Origin,
    private readonly stage?: ts.Node,
    private readonly whole?: Instance,
  ) {
    super((name, at, frame) => this.member(name, at, frame));
    this.unknown = whole?.unknown ?? new Unknown(origin instanceof Builder ? (node.name ?? node) : origin.call, 'changed');
  }

  /** An object of its dummy class. */
  get dummy(): object {
    return Object.create(
      (realOf(this.outer.reader.classes.dummyOf(this.outer, this.node)) as new () => object).prototype as object,
    ) as object;
  }

  during(stage: ts.Node): Instance {
    return new Instance(this.node, this.outer, this.origin, stage, this.whole ?? this);
  }

  /** The frame of the part of it that one of its classes declares. */
  frameOf(owner: ClassNode): Frame {
    return remember(this.frames, owner, () => Object.assign(this.outer.around(owner).enter(owner), { self: this }));
  }

  /** The frame of the call of one of its constructors. */
  constructionOf(owner: ClassNode): Frame {
    const callee = constructorIn(this.outer.compiler, owner);
    if (this.whole || !callee) return this.whole?.constructionOf(owner) ?? this.frameOf(owner);
    return remember(this.frames, callee, () => this.frameOf(owner).enter(callee, this.argumentsFor(callee)));
  }

  private argumentsFor(callee: ts.ConstructorDeclaration): readonly Lazy[] {
    const { origin, outer } = this;
    const { compiler } = outer;
    const { ts } = compiler;
    const line = lineOf(compiler, this.node);
    const caller = line.slice(0, line.indexOf(callee.parent)).findLast((each) => constructorIn(compiler, each));
    if (!caller)
      return origin instanceof Builder
        ? injectedArguments(outer, callee, () => new HeldInjector(origin, undefined))
        : origin.args;
    const call = constructorIn(compiler, caller)!
      .body!.statements.map((each) => ts.isExpressionStatement(each) && each.expression)
      .find(
        (each): each is ts.CallExpression =>
          !!each && ts.isCallExpression(each) && each.expression.kind === ts.SyntaxKind.SuperKeyword,
      );
    const args = call ? argumentsOf(this.constructionOf(caller), call) : new Unknown(caller);
    return args instanceof Unknown ? callee.parameters.map(() => () => args) : args;
  }

  /** With `after`, the member of the classes that that one extends, as `super` gives it. */
  member(name: string, at: ts.Node, frame: Frame, after?: ClassNode): Value {
    const { compiler } = this.outer;
    const { ts } = compiler;
    const all = lineOf(compiler, this.node);
    // A private name belongs to the class that it is written in.
    const line = name.startsWith('#') ? [ts.findAncestor(at, ts.isClassLike)!] : all.slice(after ? all.indexOf(after) + 1 : 0);
    const [member] = line.flatMap((each) => memberIn(compiler, each, name) ?? []);
    if (!member || member.getSourceFile().isDeclarationFile) return new Unknown(at);
    const owner = ownerOf(compiler, member)!;
    const writes = accessesOf(compiler, member).filter((each) => isWritten(compiler, each) && this.mayBeTargetOf(each));
    const isField = ts.isPropertyDeclaration(member) || ts.isParameter(member);
    const change = this.changeTo(member, isField);
    if (change) return partOf(this.unknown, name, change === 'written' ? momentOf(frame, at) : '');
    if (isField) return this.field(member, writes, at, frame);
    if (writes.length) return new Unknown(at, 'changed');
    const home = this.frameOf(owner);
    const closure = home.once(member, () => new Closure(member as ts.MethodDeclaration, home));
    return closure instanceof Closure && !ts.isMethodDeclaration(member) ? callClosure(closure, []) : closure;
  }

  /** A write through the `this` of another class is to another object. */
  private mayBeTargetOf(write: ts.Node): boolean {
    const { compiler } = this.outer;
    const isOnThis = (write as ts.AccessExpression).expression.kind === compiler.ts.SyntaxKind.ThisKeyword;
    return !isOnThis || lineOf(compiler, this.node).some((each) => contains(each, write));
  }

  /** How a member may be changed by code that does not name it. Types are trusted to keep such code from a private one. */
  private changeTo(member: Member, isField: boolean): 'written' | 'handed on' | undefined {
    const { reader, compiler } = this.outer;
    const { ts } = compiler;
    const decorators = (ts.canHaveDecorators(member) && ts.getDecorators(member)) || [];
    if (
      decorators.length > (['injected', 'onStart', 'onStop'] as const).flatMap((each) => marksOn(compiler, member, each)).length
    )
      return 'handed on';
    if (lineOf(compiler, this.node).some((each) => mayBeReplaced(compiler, each))) return 'handed on';
    if (member.name!.getText().startsWith('#') || hasModifier(compiler, member, ts.ModifierFlags.NonPublicAccessibilityModifier))
      return undefined;
    const inside = lineOf(compiler, this.node).flatMap(({ members }) => members.flatMap((each) => thisesOf(compiler, each)));
    const [own, outside] = [inside, this.origin instanceof Builder ? [] : [this.origin.call]].map((nodes) =>
      nodes.map((each) => reader.usesOf(compiler, each)),
    );
    if ([...own!, ...outside!].some(({ written }) => written.has(ANY))) return 'written';
    const isVariable = isField && !hasModifier(compiler, member, ts.ModifierFlags.Readonly);
    return [...(isVariable ? own! : []), ...outside!].some(({ escape }) => escape) ? 'handed on' : undefined;
  }

  private field(
    member: ts.PropertyDeclaration | ts.ParameterDeclaration,
    writes: readonly ts.Node[],
    at: ts.Node,
    frame: Frame,
  ): Value {
    const { compiler } = this.outer;
    const { ts } = compiler;
    const owner = ownerOf(compiler, member)!;
    const first = ts.isParameter(member) ? (member.name as ts.Identifier) : member.initializer;
    const setter = first ?? writes.find((each) => contains(owner, each));
    if (setter && this.isBefore(setter)) return new Unknown(at, 'read-early');
    // A function in a field sees the object as its caller does.
    const holder = first && ts.isArrowFunction(first) ? this : (this.whole ?? this);
    const start =
      first && ((): Value => (ts.isParameter(member) ? this.constructionOf(owner) : holder.frameOf(owner)).read(first));
    // The constructor that has the writes may be that of a subclass. While it runs, a method may see any of them.
    const writer = lineOf(compiler, this.node).find((each) => writes.some((write) => contains(each, write))) ?? owner;
    const isOnThis = writes.every((each) => (each as ts.AccessExpression).expression.kind === ts.SyntaxKind.ThisKeyword);
    const isSettled =
      isOnThis && (contains(constructorIn(compiler, writer) ?? member, at) || !writes.some((each) => this.isBefore(each)));
    const block = isSettled ? constructorIn(compiler, writer)?.body : undefined;
    return assignedValue(frame, { declaration: member, start, writes, block, home: this.constructionOf(writer) }, at);
  }

  /** Whether its stage comes before a place in its classes. Base classes come first; then parameters, fields, and the constructor. */
  private isBefore(place: ts.Node): boolean {
    const { compiler } = this.outer;
    const { ts } = compiler;
    const rankOf = (node: ts.Node): number[] => {
      const member = ts.findAncestor(node, (each) => ts.isParameter(each) || ts.isClassElement(each))!;
      const depth = lineOf(compiler, this.node).findIndex((each) => contains(each, node));
      return [
        -depth,
        [ts.isParameter, ts.isPropertyDeclaration, ts.isConstructorDeclaration].findIndex((test) => test(member)),
        node.pos,
      ];
    };
    const [own, other] = [this.stage && rankOf(this.stage), rankOf(place)];
    return !!own && other[1]! >= 0 && (own.map((each, index) => each - other[index]!).find(Boolean) ?? 0) < 0;
  }
}
