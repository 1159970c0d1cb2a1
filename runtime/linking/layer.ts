import { type Fault, type Problem, problemOf } from '../errors.js';
import type { Key } from '../keys/key.js';
import { unify } from '../keys/match.js';
import { append } from '../maps.js';
import type { Store } from '../provision/store.js';
import type { Catalog } from '../rules/catalog.js';
import type { Extension, Statement } from '../rules/rule.js';
import type { BindingStatement } from './bindings.js';
import type { Dependency, Node } from './node.js';

export interface InjectorOptions {
  /** `'production'` makes every bound singleton eager; `'lazy'`, for tests, makes nothing eager. */
  stage?: 'development' | 'production' | 'lazy';
  /** Refuses every class that no rule names. */
  explicitBindings?: boolean;
}

/** @internal What new layers need, and what is wrong with their rules. */
export interface Agenda {
  readonly roots: [Layer, Dependency][];
  readonly problems: Problem[];
}

/** @internal What an injector has in common with all its descendants. The next walk of the graph takes its agenda. */
export interface Tree extends Agenda {
  readonly options: InjectorOptions;
  readonly catalog: Catalog;
  /** How many places in an open scope's store have been given out. */
  slots: number;
  /** Whether any object is built when a request or another such scope opens. */
  eagerWhenOpened: boolean;
}

/** @internal */
export const newTree = (catalog: Catalog, options: InjectorOptions = {}): Tree => ({
  options,
  catalog,
  roots: [],
  problems: [],
  slots: 0,
  eagerWhenOpened: false,
});

/** The rules of one injector or private module, and the nodes that they have given so far. */
export class Layer {
  /** The extensions of its own statements, and of those around it. */
  readonly extensions: Extension[];
  /** The layer of its injector: itself, unless it is a private module's. */
  readonly owner: Layer;
  /** This layer and those around it, outermost first. */
  readonly chain: readonly Layer[];
  /** Which keys of the layers around it can be seen from within. All of them, if not set. */
  sees: ((key: Key) => boolean) | undefined;

  /** @internal Nodes and more, by the statement or other object that they were made for. */
  readonly cache = new Map<unknown, unknown>();
  /** @internal Of an injector's layer: the bindings that take a value from `openScope`, its private modules' too. */
  readonly supplies: BindingStatement[] = [];
  /** @internal Of an injector's layer: the checked nodes that it keeps. */
  readonly nodes: Node[] = [];
  /** @internal Of an injector's layer: those of them that are built when a scope opens. */
  readonly eager: Node[] = [];
  /** @internal What serves a request, by its key's slot. */
  readonly requests: (Node | undefined)[] = [];
  /** @internal Of an injector's layer: where its singletons are kept. */
  store!: Store;
  /**
   * @internal A layer that is made on demand has its own, so that its faults fail each request that reaches the
   * layer, and no other.
   */
  readonly agenda: Agenda;
  /** @internal Whether a template made it with placeholders for its types. */
  readonly placeholder: boolean;

  /** @internal Whether any of its extensions wraps nodes. */
  readonly wraps: boolean;
  /** @internal Whether any of its bindings is for one consumer. */
  contextual = false;

  private opened = false;
  private readonly exact = new Map<Key | undefined, Statement[]>();
  private readonly templates: Statement[] = [];

  /** @internal */
  constructor(
    /** @internal */ readonly tree: Tree,
    readonly statements: readonly Statement[],
    readonly parent?: Layer,
    isPrivate?: boolean,
  ) {
    this.owner = isPrivate ? parent!.owner : this;
    this.chain = [...(parent?.chain ?? []), this];
    this.extensions = [...(parent?.extensions ?? [])];
    this.agenda = !isPrivate ? tree : parent!.opened ? { roots: [], problems: [] } : parent!.agenda;
    let placeholder = !!parent?.placeholder;
    let last: Extension | undefined;
    statements.forEach((statement) => {
      const { extension, key, instantiate, supplied } = statement as BindingStatement;
      if (instantiate) this.templates.push(statement);
      else append(this.exact, key, statement);
      if (key?.open && !instantiate) placeholder = true;
      if (supplied) this.owner.supplies.push(statement as BindingStatement);
      if (extension === last) return;
      last = extension as Extension;
      if (!this.extensions.some(({ name }) => name === extension.name)) this.extensions.push(last);
    });
    this.placeholder = placeholder;
    this.wraps = this.extensions.some((extension) => extension.wrap);
    statements.forEach((statement) => statement.extension.open?.(statement, this));
    this.opened = true;
  }

  /** A private layer within this one. */
  nest(statements: readonly Statement[]): Layer {
    return new Layer(this.tree, statements, this, true);
  }

  /** @internal The statements of an extension that apply to `key`, in the order written, templates as they are. */
  candidates<S extends Statement>(extension: Extension<S>, key: Key | undefined): S[] {
    const ours = (statement: Statement): statement is S => statement.extension.name === extension.name;
    const exact = this.exact.get(key)?.filter(ours) ?? [];
    if (!this.templates.length) return exact;
    const templates = key ? this.templates.filter((each): each is S => ours(each) && !!unify(each.key!, key)) : [];
    if (!templates.length || !exact.length) return templates.length ? templates : exact;
    const wanted = new Set<Statement>([...exact, ...templates]);
    return this.statements.filter((each): each is S => wanted.has(each));
  }

  /** The statements of an extension about `key`, or about no key, in the order written. Templates are filled in. */
  about<S extends Statement>(extension: Extension<S>, key?: Key): S[] {
    return this.candidates(extension, key).map((each) => (each.instantiate?.(key!) as S | undefined) ?? each);
  }

  /** What `create` gave the first time that this layer was asked about `subject`. */
  once<T>(subject: unknown, create: () => T): T {
    let value = this.cache.get(subject) as T;
    if (value === undefined && !this.cache.has(subject)) this.cache.set(subject, (value = create()));
    return value;
  }

  /** Has creation check that a dependency can be served from here. */
  require(dependency: Dependency): void {
    this.agenda.roots.push([this, dependency]);
  }

  /** Has creation fail with this fault, among any others. */
  report(fault: Fault, key?: Key): void {
    this.agenda.problems.push(problemOf(fault, key && [{ key }]));
  }
}
