// The runtime links classes, and the check has none. So each gets an empty class in its place, described as it would be.
import type * as ts from 'typescript';
import { intern } from '../../../runtime/composition/intern.js';
import { type Catalog, type Hint, type InjectableOptions, type Target, marked } from '../../../runtime/graph/catalog.js';
import { describeBody } from '../../../runtime/graph/class-bodies.js';
import type { Class, ClassDescription } from '../../../runtime/graph/descriptions.js';
import type { Key } from '../../../runtime/keys/key.js';
import { analyseClass, isPossiblyMarked } from '../../analysis/file.js';
import { hintClauseOf, hintOf } from '../../analysis/hints.js';
import { isMarked } from '../../analysis/markers.js';
import { summaryOf } from '../../analysis/summary.js';
import { classOf } from '../../analysis/symbols.js';
import { typeOfId } from '../../analysis/types/terms.js';
import { whyPassedOver } from '../../analysis/unloaded.js';
import { symbolOfClass } from '../../analysis/variables.js';
import { wordUnloaded } from '../../wording.js';
import { symbolsByHead } from '../constraints/keys.js';
import { classOptionsOf, emptyClass } from './arguments.js';
import { describeClass, describeInjections } from './descriptions.js';
import { type DummyClasses, type Frame, Real, Unknown, type Value, realOf } from './values.js';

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

export class DummyRegistry implements DummyClasses {
  readonly catalog: Catalog = {
    unloaded: new Map(),
    loaders: [],
    cures: new Map(),
    isAssignable: (from, to) => this.isAssignable(from, to),
    classes: new FillingMap<Target>((head) => this.findClass(head)),
    hints: new FillingMap<Hint>((head) => this.findHint(head)),
  };
  readonly unread = new WeakSet<object>();
  readonly mentioned = new Map<string, Key>();
  private readonly locals = new Map<string, () => Value>();

  constructor(private readonly outermost: Frame) {}

  of(from: Frame, node: ts.ClassLikeDeclaration): Value {
    const frame = from.around(node);
    return frame.once(node, () => new Real(this.create(frame, node)));
  }

  evaluationOf(from: Frame, node: ts.ClassLikeDeclaration, head: string, name: string): unknown {
    const frame = from.around(node);
    const create = (): Value => {
      const key = intern('class', `${head}@read${this.locals.size}`, name);
      this.locals.set(key.head, () => this.of(frame, node));
      return new Real(key);
    };
    return realOf(frame.once(node, create, node.members));
  }

  mark(implementation: Dummy, description: ClassDescription, options: InjectableOptions<unknown>): void {
    const target = { implementation, description, options };
    marked.set(implementation, target);
    this.catalog.classes.set(description[0].head, target);
  }

  private create(frame: Frame, node: ts.ClassLikeDeclaration): Dummy {
    const { compiler } = frame;
    const file = node.getSourceFile();
    const parent = node.heritageClauses?.find(({ token }) => token === compiler.ts.SyntaxKind.ExtendsKeyword)?.types[0];
    const base = parent && !file.isDeclarationFile ? realOf(frame.read(parent.expression)) : undefined;
    const dummy = emptyClass(node.name?.text ?? '', typeof base === 'function' ? (base as Dummy) : undefined);

    const site = analyseClass(compiler, node);
    if (summaryOf(compiler, file).refused || isPossiblyMarked(compiler, symbolOfClass(compiler, node))) this.unread.add(dummy);
    if (!site) return dummy;
    const methods = site.methods.map(({ name, parameters }) => [name, describeInjections(frame, parameters)] as const);
    const { head, injects, generic, hooks } = site;
    describeBody(dummy.prototype as object, [
      head,
      describeInjections(frame, injects),
      methods,
      generic,
      hooks?.onStart,
      hooks?.onStop,
    ]);
    const { described, options } = site.marked ?? {};
    if (described) this.mark(dummy, describeClass(frame, described), classOptionsOf(frame, options && frame.read(options), node));
    return dummy;
  }

  /** Everything is assignable to a type that requires no member, so that says nothing. */
  private isAssignable(from: Key, to: Key): boolean {
    const { compiler } = this.outermost;
    const { ts, checker } = compiler;
    const [source, target] = [from, to].map(({ id }) => typeOfId(compiler, id));
    if (!source || !target) return false;
    const isDemanding =
      target.getCallSignatures().length > 0 || target.getProperties().some(({ flags }) => !(flags & ts.SymbolFlags.Optional));
    return isDemanding && checker.isTypeAssignableTo(source, target);
  }

  private findClass(head: string): void {
    const { compiler, scenario } = this.outermost;
    if (this.locals.get(head)?.()) return;
    const symbol = symbolsByHead(compiler).get(head);
    const node = classOf(compiler, symbol);
    const isOwn = !!node && isMarked(compiler, symbol!);
    if (isOwn && marked.has(realOf(this.of(this.outermost, node)) as object)) return;
    const cure = node && wordUnloaded(symbol!.name, whyPassedOver(compiler, node));
    if (cure) this.catalog.cures!.set(head, cure);
    if (!isOwn && !(node ? isPossiblyMarked(compiler, symbol!) : this.mentioned.has(head))) return;

    // It may be marked, and what it needs can't be seen.
    if (node) scenario.doubt(new Unknown(node, 'its dependencies and its scope are not in its declaration'), 'hooks');
    const dummy = emptyClass(symbol?.name ?? '');
    marked.set(dummy, {
      implementation: dummy,
      description: [intern('class', head, symbol?.name ?? this.mentioned.get(head)!.name), []],
      options: {},
    });
    this.catalog.classes.set(head, marked.get(dummy)!);
  }

  private findHint(head: string): void {
    const frame = this.outermost;
    const { compiler } = frame;
    const symbol = symbolsByHead(compiler).get(head);
    const clause = symbol && hintClauseOf(compiler, symbol);
    if (!clause) return;
    const { provides, target, access } = hintOf(compiler, symbol, clause, clause.node.getSourceFile());
    const load = access && ((): Dummy => realOf(this.of(frame, classOf(compiler, target.symbol)!)) as Dummy);
    this.catalog.hints.set(head, { provides, description: describeClass(frame, target), load });
  }
}
