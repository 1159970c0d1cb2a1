// The runtime links classes, and the check has none. So each gets an empty class in its place, described as it would be.
import type * as ts from 'typescript';
import { type Key, intern } from '../../../runtime/keys/key.js';
import { type Catalog, type Hint, type Target, bodies, emptyCatalog, marked } from '../../../runtime/rules/catalog.js';
import type { Class, ClassDescription } from '../../../runtime/rules/descriptions.js';
import type { InjectableOptions } from '../../../runtime/rules/marks.js';
import { analyseFile, isPossiblyMarked } from '../../analysis/file.js';
import { hintClauseOf, hintOf } from '../../analysis/hints.js';
import { isMarked } from '../../analysis/markers.js';
import { classOf } from '../../analysis/symbols.js';
import { symbolOfClass } from '../../analysis/variables.js';
import { classOptionsOf } from './arguments.js';
import { describeClass, describeInjections, symbolsByHead } from './descriptions.js';
import { read } from './expressions.js';
import type { Frame } from './frame.js';
import { Real, Unknown, type Value, realOf } from './values.js';

type StandIn = Class<unknown>;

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

export const emptyClass = (name: string, base: StandIn = Object): StandIn =>
  Object.defineProperty(class extends (base as Class<object>) {}, 'name', { value: name });

export class StandIns {
  /** What the modules of the program would tell the runtime as they run. */
  readonly catalog: Catalog = {
    ...emptyCatalog(),
    classes: new FillingMap<Target>((head) => this.findClass(head)),
    hints: new FillingMap<Hint>((head) => this.findHint(head)),
  };
  /** The stand-ins of classes that are known only by their declarations, which do not show a mark. */
  readonly unread = new WeakSet<object>();
  /** The heads of the classes that compiled libraries mention. */
  readonly mentioned = new Map<string, Key>();
  private readonly locals = new Map<string, () => Value>();

  constructor(private readonly outermost: Frame) {}

  /** The stand-in for one evaluation of a class. */
  of(from: Frame, node: ts.ClassLikeDeclaration): Value {
    const frame = from.around(node);
    return frame.once(node, () => new Real(this.create(frame, node)));
  }

  /** The key of one evaluation of a local class. */
  evaluationOf(from: Frame, node: ts.ClassLikeDeclaration, head: string, name: string): unknown {
    const frame = from.around(node);
    const create = (): Value => {
      const key = intern('class', `${head}@read${this.locals.size}`, name);
      this.locals.set(key.head, () => this.of(frame, node));
      return new Real(key);
    };
    return realOf(frame.once(node, create, node.members));
  }

  mark(implementation: StandIn, description: ClassDescription, options: InjectableOptions<unknown>): void {
    const target = { implementation, description, options };
    marked.set(implementation, target);
    this.catalog.classes.set(description[0].head, target);
  }

  private create(frame: Frame, node: ts.ClassLikeDeclaration): StandIn {
    const { compiler } = frame;
    const file = node.getSourceFile();
    const parent = node.heritageClauses?.find(({ token }) => token === compiler.ts.SyntaxKind.ExtendsKeyword)?.types[0];
    const base = parent && !file.isDeclarationFile ? realOf(read(frame, parent.expression)) : undefined;
    const standIn = emptyClass(node.name?.text ?? '', typeof base === 'function' ? (base as StandIn) : undefined);

    const { classes, failures } = analyseFile(compiler, file);
    const site = classes.find((each) => each.node === node);
    if (failures.length || isPossiblyMarked(compiler, symbolOfClass(compiler, node))) this.unread.add(standIn);
    if (!site) return standIn;
    const methods = site.methods.map(({ name, parameters }) => [name, describeInjections(frame, parameters)] as const);
    bodies.set(standIn.prototype as object, [site.head, describeInjections(frame, site.injects), methods, site.generic]);
    const { described, options } = site.marked ?? {};
    if (described)
      this.mark(standIn, describeClass(frame, described), classOptionsOf(frame, options && read(frame, options), node));
    return standIn;
  }

  private findClass(head: string): void {
    const { compiler, world } = this.outermost;
    if (this.locals.get(head)?.()) return;
    const symbol = symbolsByHead(compiler).get(head);
    const node = classOf(compiler, symbol);
    const isOwn = !!node && isMarked(compiler, symbol!);
    if (isOwn && marked.has(realOf(this.of(this.outermost, node)) as object)) return;
    if (!isOwn && !(node ? isPossiblyMarked(compiler, symbol!) : this.mentioned.has(head))) return;

    // It may be marked, and what it needs can't be seen.
    if (node) world.doubt(new Unknown(node, 'its dependencies and its scope are not in its declaration'), 'hooks');
    const standIn = emptyClass(symbol?.name ?? '');
    marked.set(standIn, {
      implementation: standIn,
      description: [intern('class', head, symbol?.name ?? this.mentioned.get(head)!.name), []],
      options: {},
    });
    this.catalog.classes.set(head, marked.get(standIn)!);
  }

  private findHint(head: string): void {
    const frame = this.outermost;
    const { compiler } = frame;
    const symbol = symbolsByHead(compiler).get(head);
    const clause = symbol && hintClauseOf(compiler, symbol);
    if (!clause) return;
    const { provides, target, access } = hintOf(compiler, symbol, clause, clause.node.getSourceFile());
    const load = access && ((): StandIn => realOf(this.of(frame, classOf(compiler, target.symbol)!)) as StandIn);
    this.catalog.hints.set(head, { provides, description: describeClass(frame, target), load });
  }
}
