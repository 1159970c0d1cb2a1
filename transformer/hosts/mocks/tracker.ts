// Runs among the tests. A class describes itself to the runtime when its module runs, and a test runner may run the real
// module although a test has mocked it. The tracker puts the mock in its place, so that an injector builds the mock.

/** An `@injectable()` class, as the runtime records it. */
export interface Described {
  readonly implementation: object;
  readonly description: readonly [key: { readonly head: string; readonly name: string }, ...rest: unknown[]];
  /** For a mock, the class that it stands in for. */
  readonly real?: Described;
  /** Whether this only holds the place of a mock that nothing has imported yet. */
  readonly awaited?: boolean;
}

/** A class that a module exports: the head of its key, then the names that lead to it from the module. */
export type ExportedClass = readonly [head: string, ...way: string[]];

export interface Tracker {
  /** The class that an injector builds for each head. */
  readonly classes: Map<string, Described>;
  /** Has injectors build `value` for `head`. A mock gets the dependencies and options of the real class. */
  use(head: string, value: unknown): void;
  /** Has injectors build the classes that an import has given. Returns the module. */
  imported<M>(module: M, exported: readonly ExportedClass[]): M;
  /** Keeps injectors from building the real classes of a module, until its mock is imported. */
  mocked(call: string, exported: readonly ExportedClass[]): void;
  unmocked(exported: readonly ExportedClass[]): void;
}

/**
 * The text of this function is copied into files under test, so it must use nothing from outside itself. An import would
 * not do: the runner could mock it, or be in a browser. It works on the state that all copies of typekey share.
 */
export function createTracker(): Tracker {
  type Shared = { catalog?: { classes: Map<string, Described> }; marked?: WeakMap<object, Described> };
  const shared = (globalThis as Record<symbol, Shared | undefined>)[Symbol.for('typekey')];
  const classes = shared?.catalog?.classes ?? new Map<string, Described>();

  function use(head: string, value: unknown): void {
    const current = classes.get(head);
    if (!current || typeof value !== 'function') return;
    const real = current.real ?? current;
    const own = shared!.marked!.get(value);
    if (own && !own.real && own.description[0].head === head) {
      // The real class may be within reach by another import, which does not undo a mock.
      if (!current.real || current.awaited) classes.set(head, own);
      return;
    }
    const mock = { ...(own ?? real), implementation: value, real };
    if (!own) shared!.marked!.set(value, mock);
    classes.set(head, mock);
  }

  function imported<M>(module: M, exported: readonly ExportedClass[]): M {
    for (const [head, ...way] of exported) {
      try {
        if (classes.has(head))
          use(
            head,
            way.reduce<unknown>((holder, name) => (holder as Record<string, unknown>)[name], module),
          );
      } catch {
        // A mock may lack the class, and on a cycle of imports the module has yet to run.
      }
    }
    return module;
  }

  function mocked(call: string, exported: readonly ExportedClass[]): void {
    for (const [head] of exported) {
      const real = classes.get(head)?.real ?? classes.get(head);
      if (!real) continue;
      const { name } = real.description[0];
      const implementation = function (): never {
        throw new Error(`${call} mocks ${name}, but no import has given its mock since. Import that module after the call.`);
      };
      const standIn = { ...real, implementation, real, awaited: true };
      shared!.marked!.set(implementation, standIn);
      classes.set(head, standIn);
    }
  }

  function unmocked(exported: readonly ExportedClass[]): void {
    for (const [head] of exported) {
      const real = classes.get(head)?.real;
      if (real) classes.set(head, real);
    }
  }

  return { classes, use, imported, mocked, unmocked };
}
