import { serves } from '../composition/match.js';
import { type Fault, problemOf } from '../errors.js';
import type { Catalog } from '../graph/catalog.js';
import type { Dependency, Extension, InjectorOptions, Layer, Node, PendingChecks, Statement } from '../graph/model.js';
import type { Key } from '../keys/key.js';
import { append } from '../maps.js';
import type { BindingStatement } from './bindings.js';

/** A layer, with its statements indexed by key. */
class IndexedLayer implements Layer {
  readonly owner: Layer;
  readonly chain: readonly Layer[];
  readonly extensions: Extension[];
  sees: Layer['sees'];
  readonly cache = new WeakMap<object, unknown>();
  readonly supplies: Statement[] = [];
  readonly nodes = new Map<unknown, Node>();
  readonly placeholder: boolean;
  readonly wraps: boolean;
  contextual = false;

  private opened = false;
  private readonly byPrimitive = new Map<unknown, unknown>();
  private readonly exact = new Map<Key | undefined, Statement[]>();
  private readonly templates: Statement[] = [];

  constructor(
    readonly statements: readonly Statement[],
    readonly options: InjectorOptions,
    readonly catalog: Catalog,
    readonly pending: PendingChecks,
    readonly parent?: Layer,
    owner?: Layer,
  ) {
    this.owner = owner ?? this;
    this.chain = [...(parent?.chain ?? []), this];
    this.extensions = [...(parent?.extensions ?? [])];
    let placeholder = !!parent?.placeholder;
    let last: Extension | undefined;
    statements.forEach((statement) => {
      const { extension, key, instantiate, supplied } = statement as BindingStatement;
      if (instantiate) this.templates.push(statement);
      else append(this.exact, key, statement);
      if (key?.open && !instantiate) placeholder = true;
      if (supplied) this.owner.supplies.push(statement);
      if (extension === last) return;
      last = extension as Extension;
      if (!this.extensions.some(({ name }) => name === extension.name)) this.extensions.push(last);
    });
    this.placeholder = placeholder;
    this.wraps = this.extensions.some((extension) => extension.wrap);
    statements.forEach((statement) => statement.extension.open?.(statement, this));
    this.opened = true;
  }

  get tree(): this {
    return this;
  }

  nest(statements: readonly Statement[]): Layer {
    // A layer that is made later, as by `onMissing`, keeps its own checks. Its faults then fail only the requests that reach it.
    const pending = this.opened ? { roots: [], problems: [] } : this.pending;
    return new IndexedLayer(statements, this.options, this.catalog, pending, this, this.owner);
  }

  candidates<S extends Statement>(extension: Extension<S>, key: Key | undefined): S[] {
    const ours = (statement: Statement): statement is S => statement.extension.name === extension.name;
    const all = this.exact.get(key) ?? [];
    const exact = all.every(ours) ? all : all.filter(ours);
    if (!this.templates.length) return exact;
    const templates = key ? this.templates.filter((each): each is S => ours(each) && serves(each.key!, key)) : [];
    if (!templates.length || !exact.length) return templates.length ? templates : exact;
    const wanted = new Set<Statement>([...exact, ...templates]);
    return this.statements.filter((each): each is S => wanted.has(each));
  }

  about<S extends Statement>(extension: Extension<S>, key?: Key): S[] {
    return this.candidates(extension, key).map((each) => (each.instantiate?.(key!) as S | undefined) ?? each);
  }

  once<T>(subject: unknown, create: () => T): T {
    const cache = (Object(subject) === subject ? this.cache : this.byPrimitive) as Map<unknown, unknown>;
    let value = cache.get(subject) as T;
    if (value === undefined && !cache.has(subject)) cache.set(subject, (value = create()));
    return value;
  }

  require(dependency: Dependency): void {
    this.pending.roots.push([this, dependency]);
  }

  report(fault: Fault, key?: Key): void {
    this.pending.problems.push(problemOf(fault, key && [{ key }]));
  }
}

/** The layer of an injector that has no parent. */
export const rootLayer = (statements: readonly Statement[], catalog: Catalog, options: InjectorOptions = {}): Layer =>
  new IndexedLayer(statements, options, catalog, { roots: [], problems: [] });

/** The layer of a child injector. */
export const childLayer = (statements: readonly Statement[], parent: Layer): Layer =>
  new IndexedLayer(statements, parent.options, parent.catalog, parent.chain[0]!.pending, parent);
