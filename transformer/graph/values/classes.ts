// The runtime links classes, and the check has none. So each gets an empty class in its place, described as it would be.
import type * as ts from 'typescript';
import { intern } from '../../../runtime/composition/intern.js';
import { type Catalog, type Hint, type Target, marked } from '../../../runtime/graph/catalog.js';
import { describeBody } from '../../../runtime/graph/class-bodies.js';
import type { Class, ClassDescription } from '../../../runtime/graph/descriptions.js';
import type { Key } from '../../../runtime/keys/key.js';
import { append } from '../../../runtime/maps.js';
import { RequestScope, type Scope } from '../../../runtime/scopes/scope.js';
import { isPossiblyMarked } from '../../analysis/file.js';
import { hintClauseOf, hintOf } from '../../analysis/hints.js';
import { isMarked, marksOn } from '../../analysis/markers.js';
import { classOf } from '../../analysis/symbols.js';
import { typeOfId } from '../../analysis/types/terms.js';
import { whyPassedOver } from '../../analysis/unloaded.js';
import { symbolOfClass } from '../../analysis/variables.js';
import { evaluationKey, symbolOfHead } from '../../constraints/keys.js';
import { wordUnloaded } from '../../wording.js';
import { type Guard, alternativesOf, flatMapAll, when, NEVER, type Choice } from '../choice.js';
import { type ClassNode, baseOf } from '../source/members.js';
import { factsOf } from './class-facts.js';
import { Describer, orUnknown } from './descriptions.js';
import { readPublished } from './libraries.js';
import { type Classes, type Doubt, type Frame, Real, type Single, Unknown, type Value, realOf, unknownOf } from './model.js';
import { classOfDummy, declaredOnly, emptyClass, idle, optionOf } from './rules.js';

type Dummy = Class<unknown>;

/** A map that has `find` add a key, if it can, the first time that the key is missed. */
class FillingMap<V> extends Map<string, V> {
  private readonly tried = new Set<string>();

  constructor(private readonly find: (key: string) => void) {
    super();
  }

  override has(key: string): boolean {
    if (!super.has(key) && !this.tried.has(key) && this.tried.add(key)) this.find(key);
    return super.has(key);
  }

  override get(key: string): V | undefined {
    return this.has(key) ? super.get(key) : undefined;
  }
}

/** Thrown by linking when it meets a class whose options differ among these cases. */
export class Undecided extends Error {
  constructor(readonly cases: readonly Guard[]) {
    super();
  }
}

export class DummyClasses implements Classes {
  readonly catalog: Catalog = {
    unloaded: new Map(),
    loaders: [],
    cures: new Map(),
    isAssignable: (from, to) => this.isAssignable(from, to),
    classes: new FillingMap<Target>((head) => this.findClass(head)),
    hints: new FillingMap<Hint>((head) => this.findHint(head)),
  };
  readonly mentioned = new Map<string, Key>();
  readonly doubts = new Map<unknown, Doubt[]>();
  decided: Guard = true;
  private readonly locals = new Map<string, () => Value>();

  constructor(private readonly root: Frame) {}

  dummyOf(from: Frame, node: ClassNode): Value {
    const frame = from.around(node);
    return frame.once(node, () => Real.of(this.compiledClass(node) ?? this.create(frame, node)), 'dummy');
  }

  localKeyOf(from: Frame, node: ClassNode, head: string, name: string): Key {
    const frame = from.around(node);
    const create = (): Key => {
      const key = evaluationKey(head, name, this.locals.size);
      this.locals.set(key.head, () => this.dummyOf(frame, node));
      return key;
    };
    return frame.once(node, create, 'key') as Key;
  }

  mark(frame: Frame, implementation: Dummy, description: ClassDescription, given: Value, node: ts.Node): void {
    const values = ['scope', 'eager', 'onStart', 'onStop'].map((name) => optionOf({ frame, node }, given, name));
    const choice: Choice<Single[]> = flatMapAll<Single, Single[]>(values, (taken) => taken);
    for (const [scope, eager] of alternativesOf(choice).keys())
      for (const each of [scope, eager])
        if (each instanceof Unknown) append(this.doubts, implementation, { unknown: unknownOf(each, node), cures: 'details' });
    const option = (index: number): Single => {
      const cases = alternativesOf(when(this.decided, choice, NEVER));
      if (cases.size > 1) throw new Undecided([...cases.values()]);
      return [...cases.keys()][0]?.[index];
    };
    const options = {
      get scope() {
        return option(0) === undefined ? undefined : ((realOf(option(0)) as Scope | undefined) ?? RequestScope);
      },
      get eager() {
        return option(1) === undefined ? undefined : !!option(1);
      },
      onStart: values[2] ? idle : undefined,
      onStop: values[3] ? idle : undefined,
    };
    const target = { implementation, description, options };
    marked.set(implementation, target);
    this.catalog.classes.set(description[0].head, target);
  }

  /** The dummy of a library's own class, for its declaration. */
  private compiledClass(node: ClassNode): unknown {
    const { root } = this;
    return node.getSourceFile().isDeclarationFile
      ? realOf(readPublished(root, symbolOfClass(root.compiler, node), node, node))
      : undefined;
  }

  private create(frame: Frame, node: ClassNode): Dummy {
    const { compiler } = frame;
    const parent = node.getSourceFile().isDeclarationFile ? undefined : baseOf(compiler, node);
    const typed = (): Value => {
      const named = !compiler.project && classOf(compiler, compiler.checker.getTypeAtLocation(parent!).symbol);
      return named && this.dummyOf(frame, named);
    };
    const base = parent && (realOf(frame.read(parent)) ?? realOf(typed()));
    const dummy = emptyClass(node.name?.text ?? '', typeof base === 'function' ? (base as Dummy) : undefined);
    classOfDummy.set(dummy, [node, frame]);
    if (compiler.project) return dummy;
    const site = factsOf(compiler, node);
    const symbol = symbolOfClass(compiler, node);
    if (isPossiblyMarked(compiler, symbol) || (!site?.described && isMarked(compiler, symbol))) declaredOnly.add(dummy);
    if (!site) return dummy;

    const describer = new Describer(frame);
    const unknown = orUnknown(node, () => {
      const { head, injects, generic, hooks, described, hasOptions } = site;
      const methods = site.methods.map(({ name, parameters }) => [name, describer.injections(parameters)] as const);
      describeBody(dummy.prototype as object, [
        head,
        describer.injections(injects),
        methods,
        generic,
        hooks?.onStart,
        hooks?.onStop,
      ]);
      const options = hasOptions
        ? frame.read((marksOn(compiler, node, 'injectable')[0]!.expression as ts.CallExpression).arguments[0]!)
        : undefined;
      return described && void this.mark(frame, dummy, describer.class(described), options, node);
    });
    if (unknown instanceof Unknown) append(this.doubts, declaredOnly.add(dummy) && dummy, { unknown, cures: 'hooks' });
    return dummy;
  }

  /** Everything is assignable to a type that requires no member, so that says nothing. */
  private isAssignable(from: Key, to: Key): boolean {
    const { compiler } = this.root;
    const { ts, checker } = compiler;
    const [source, target] = [from, to].map(({ id }) => typeOfId(compiler, id));
    if (!source || !target) return false;
    const isDemanding =
      target.getCallSignatures().length > 0 || target.getProperties().some(({ flags }) => !(flags & ts.SymbolFlags.Optional));
    return isDemanding && checker.isTypeAssignableTo(source, target);
  }

  private findClass(head: string): void {
    const { root } = this;
    const { compiler } = root;
    const symbol = symbolOfHead(compiler, head);
    const node = classOf(compiler, symbol);
    const mayBeMarked = node && (isMarked(compiler, symbol!) || isPossiblyMarked(compiler, symbol!));
    const dummy = realOf(this.locals.get(head)?.() ?? (mayBeMarked ? this.dummyOf(root, node) : undefined)) as Dummy | undefined;
    if (dummy && marked.has(dummy)) return;
    const cure = node && wordUnloaded(symbol!.name, whyPassedOver(compiler, node));
    if (cure) this.catalog.cures!.set(head, cure);
    const mentioned = this.mentioned.get(head);
    if (node ? !dummy || !declaredOnly.has(dummy) : mentioned?.form !== 'class') return;

    // It may be marked, and what it needs can't be seen.
    const implementation = emptyClass(symbol?.name ?? '');
    const reason = node?.getSourceFile().isDeclarationFile ? 'declared' : 'refused';
    if (node)
      this.doubts.set(
        implementation,
        this.doubts.get(dummy) ?? [{ unknown: new Unknown(node.name ?? node, reason), cures: 'hooks' }],
      );
    marked.set(implementation, {
      implementation,
      description: [intern('class', head, symbol?.name ?? mentioned!.name), []],
      options: {},
    });
    this.catalog.classes.set(head, marked.get(implementation)!);
  }

  private findHint(head: string): void {
    const { root } = this;
    const { compiler } = root;
    const symbol = symbolOfHead(compiler, head);
    const clause = symbol && hintClauseOf(compiler, symbol);
    if (!clause) return;
    const { provides, target, access } = hintOf(compiler, symbol, clause, clause.node.getSourceFile());
    const load = access && ((): Dummy => realOf(this.dummyOf(root, classOf(compiler, target.symbol)!)) as Dummy);
    this.catalog.hints.set(head, { provides, description: new Describer(root).class(target), load });
  }
}
