// Reads the objects of the project's classes: `new App(rules)`, and the methods and fields of `this`.
import type * as ts from 'typescript';
import { isWritten } from '../../analysis/references.js';
import { classOf, referent } from '../../analysis/symbols.js';
import { type Member, accessesOf, constructorIn, isOverridden, lineOf, memberIn, ownerOf } from '../source/members.js';
import { argumentsOf, callClosure } from './calls.js';
import { Closure, Frame, type Lazy, Members, Unknown, type Value } from './values.js';

export class Instance extends Members {
  private readonly frames = new Map<ts.Node, Frame>();

  /** With no `args`, it is any object of the class or of a subclass, made who knows where. */
  constructor(
    readonly node: ts.ClassLikeDeclaration,
    private readonly outer: Frame,
    private readonly args: readonly Lazy[] | undefined,
  ) {
    super((name, at) => this.member(name, at));
  }

  /** The frame of the part of it that one of its classes declares. */
  frameOf(owner: ts.ClassLikeDeclaration): Frame {
    const { outer, frames } = this;
    if (!frames.has(owner))
      frames.set(
        owner,
        Object.assign(new Frame(outer.scenario, outer.compiler, { callee: owner, args: [], outer: outer.around(owner) }), {
          self: this,
        }),
      );
    return frames.get(owner)!;
  }

  /** The frame of the call of one of its constructors. If the arguments are not known, that has no frame of its own. */
  constructionOf(owner: ts.ClassLikeDeclaration): Frame {
    const { scenario, compiler } = this.outer;
    const callee = constructorIn(compiler, owner);
    if (callee && this.frames.has(callee)) return this.frames.get(callee)!;
    const args = callee && this.argumentsFor(owner);
    if (!args) return this.frameOf(owner);
    return this.frames.set(callee, new Frame(scenario, compiler, { callee, args, outer: this.frameOf(owner) })).get(callee)!;
  }

  private argumentsFor(owner: ts.ClassLikeDeclaration): readonly Lazy[] | undefined {
    const { compiler } = this.outer;
    const { ts } = compiler;
    const line = lineOf(compiler, this.node);
    const caller = line.slice(0, line.indexOf(owner)).findLast((each) => constructorIn(compiler, each));
    if (!caller) return this.args;
    const call = constructorIn(compiler, caller)!
      .body!.statements.map((each) => ts.isExpressionStatement(each) && each.expression)
      .find(
        (each): each is ts.CallExpression =>
          !!each && ts.isCallExpression(each) && each.expression.kind === ts.SyntaxKind.SuperKeyword,
      );
    const args = call && argumentsOf(this.constructionOf(caller), call);
    return args instanceof Unknown ? undefined : args;
  }

  private member(name: string, at: ts.Node): Value {
    const { compiler } = this.outer;
    const { ts } = compiler;
    // A private name belongs to the class that it is written in.
    const line = name.startsWith('#') ? [ts.findAncestor(at, ts.isClassLike)!] : lineOf(compiler, this.node);
    const member = line.flatMap((each) => memberIn(compiler, each, name) ?? [])[0];
    if (!member || member.getSourceFile().isDeclarationFile) return new Unknown(at);
    if (!this.args && isOverridden(compiler, member)) return new Unknown(at, 'a subclass has its own');
    const frame = this.frameOf(ownerOf(compiler, member)!);
    const writes = accessesOf(compiler, member).filter(
      (each) => isWritten(compiler, each) && referent(compiler, each)?.declarations?.includes(member),
    );
    if (ts.isPropertyDeclaration(member) || ts.isParameter(member))
      return frame.once(member, () => this.field(member, writes, at), member.name);
    if (writes.length) return new Unknown(at, 'it is reassigned');
    return ts.isMethodDeclaration(member)
      ? new Closure(member, frame)
      : ts.isGetAccessor(member)
        ? callClosure(new Closure(member, frame), [])
        : new Unknown(at);
  }

  /** A field has a known value if it is given one just once, while its object is constructed. */
  private field(member: Member & { initializer?: ts.Expression }, [write, ...others]: readonly ts.Node[], at: ts.Node): Value {
    const { compiler } = this.outer;
    const { ts } = compiler;
    const owner = ownerOf(compiler, member)!;
    const first = ts.isParameter(member) ? (member.name as ts.Identifier) : member.initializer;
    if (first && !write) return (ts.isParameter(member) ? this.constructionOf(owner) : this.frameOf(owner)).read(first);
    const assignment = write?.parent;
    const isOnce =
      !first &&
      !others.length &&
      !!assignment &&
      ts.isBinaryExpression(assignment) &&
      assignment.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
      assignment.parent.parent === constructorIn(compiler, owner)?.body;
    return isOnce ? this.constructionOf(owner).read(assignment.right) : new Unknown(at, 'it is reassigned');
  }
}

/** Some object of a class, made who knows where. */
export function anyInstanceOf(from: Frame, node: ts.ClassLikeDeclaration): Instance {
  const frame = from.around(node);
  return frame.once(
    node,
    () => new Instance(node, frame, undefined),
    node.members.pos + node.getSourceFile().fileName,
  ) as Instance;
}

export function readThis(frame: Frame, node: ts.Node): Value {
  const { compiler } = frame;
  const { ts } = compiler;
  const member = ts.findAncestor(
    node,
    (each) => ts.isClassElement(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each)),
  );
  const owner = member && !compiler.isLibrary ? ownerOf(compiler, member) : undefined;
  return owner ? (frame.of(owner).self ?? anyInstanceOf(frame, owner)) : new Unknown(node);
}

export function readNew(frame: Frame, node: ts.NewExpression): Value {
  const { compiler } = frame;
  const named =
    compiler.ts.isIdentifier(node.expression) && !compiler.isLibrary
      ? classOf(compiler, referent(compiler, node.expression))
      : undefined;
  const args = named && !named.getSourceFile().isDeclarationFile ? argumentsOf(frame, node) : new Unknown(node);
  return args instanceof Unknown ? args : new Instance(named!, frame, args);
}
