// All the state that outlives an injector.
//
// A process can load typekey more than once: as ESM and as CommonJS, or in two installed versions. A class that one copy
// describes is then built by another, so the copies keep what they must agree on under one global symbol. Other versions
// read these values too, so a name keeps the shape of its value for good. The module that uses a value gives it its type.
const registry = Symbol.for('typekey');

/** Gives the value that all copies of typekey in the process share under `name`: the first caller's `initial`. */
export function shared<T>(name: string, initial: T): T {
  const state = ((globalThis as { [registry]?: Record<string, unknown> })[registry] ??= {});
  return (state[name] ??= initial) as T;
}

/** Each key by its id, but for those of local classes. There is one object for each type, so `===` compares types. */
export const keysById = /* @__PURE__ */ shared('keys', new Map<string, unknown>());
/** How users wrote the keys that would be long or nameless in a message. */
export const labels = /* @__PURE__ */ shared('labels', new Map<object, string>());
/** For the id of each constraint, the ids of the types that are known not to meet it. */
export const misfitIds = /* @__PURE__ */ shared('misfits', new Map<string, Set<string>>());
/** For the id of each constraint, its place in each list of constraints; and for each list and type, the places that it fails. */
export const listedConstraints = /* @__PURE__ */ shared('listed', new Map<string, Map<string, number>>());
export const failedPlaces = /* @__PURE__ */ shared('failed', new Map<string, bigint>());
/** How many keys have been given a place in the injectors' tables of requests. */
export const keySlots = /* @__PURE__ */ shared('slots', { count: 0 });
/** How many times local classes have been evaluated. Each evaluation is a key of its own. */
export const evaluations = /* @__PURE__ */ shared('evaluations', { count: 0 });

/** Whether any file that the transformer has compiled has begun to run. */
export const compiledFiles = /* @__PURE__ */ shared('compiled', { any: false });

/** Where each root injector was made. A dev server's hosts read this, to find the ones that an edit has outdated. */
export const injectorSites = /* @__PURE__ */ shared('injectorSites', new WeakMap<object, string | undefined>());

/** What compiled modules have said of their types, their marked classes, and their classes' bodies. */
export const sharedCatalog = /* @__PURE__ */ shared<unknown>('catalog', {
  classes: new Map(),
  hints: new Map(),
  unloaded: new Map(),
  loaders: [],
});
export const markedClasses = /* @__PURE__ */ shared('marked', new WeakMap<object, unknown>());
export const classBodies = /* @__PURE__ */ shared('bodies', new WeakMap<object, unknown>());

/** Whose code is running, for `inject`; and which scope `run` has made current, for providers. */
export const injectionContext = /* @__PURE__ */ shared<unknown>('context', { frame: undefined, store: undefined });
export const currentScope = /* @__PURE__ */ shared<unknown>('current', {});

/** Turns a plan into a closure, for an extension that calls its `build`. A bundle may hold this part of one copy only. */
export const planBuilder = /* @__PURE__ */ shared<unknown>('builder', {});

// The rest is private to this copy. An entry goes away with the object that it is about.

/** Makes the statements of a binding, where the linker has been loaded. */
export const recordReader: { statementsOf?: (record: any) => unknown } = {};
/** The slot of each node and the `LayerState` of each layer, since provision may not write to the graph. */
export const provisionState = new WeakMap<object, any>();
/** How many places each root has given out in its open scopes. */
export const cellCounts = new WeakMap<object, { count: number }>();
/** The objects that some injector will dispose, or that came from outside and must be left alone. */
export const alreadyOwned = new WeakSet<object>();
/** Those of them that a wrapper would not show, by their disposer. */
export const unmarkedOwners = new WeakMap<object, object>();
/** The slot behind each error of a request. An outer request words the error again, with the longer chain. */
export const errorOrigins = new WeakMap<object, unknown>();
/** Whose async code is running, and how many factories and hooks are under way. */
export const runningTasks: { current?: any; count: number; stopTracking?: () => void } = { count: 0 };
