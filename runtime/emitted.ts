// What compiled code calls. These names and arguments are the emitted format, which docs/format.md describes:
// libraries publish calls to them, so none of it may ever change.
import { intern, internRecursive, rename } from './composition/intern.js';
import { substitute } from './composition/substitute.js';
import { fail, notTransformed, shortError } from './errors.js';
import { type InjectableOptions, type Target, catalog, ifLoaded, marked } from './graph/catalog.js';
import { describeBody } from './graph/class-bodies.js';
import type { BodyDescription, Class, ClassDescription } from './graph/descriptions.js';
import type { Form } from './keys/id.js';
import type { Detail, Key } from './keys/key.js';
import { keepShortest } from './maps.js';
import { compiledFiles, evaluations, labels } from './process.js';
import { byHandFault } from './provision/frame.js';
import { context } from './scopes/context.js';

/** @internal */
export * from './compiled/index.js';
export { inject } from './provision/inject.js';
export { type Bound, constrain, fails, listed, misfits } from './rules/constraints.js';

// A compiled ES module imports this ahead of its other imports, which run before its own first statement.
compiledFiles.any = true;

/** The newest format that this runtime reads. */
export const FORMAT = 3;

/** One key. `parts` are positions in the same table. Only a recursive key has `id`. `label` is how its user wrote it, and `alias` its name. */
export type Row = readonly [
  form: Form,
  head: string,
  name: string,
  parts?: readonly number[],
  detail?: Detail | null,
  id?: string | null,
  label?: string,
  alias?: string,
];

/** Refuses code that was compiled for a later runtime. A compiled module calls this before anything else here. */
export function format(version: number, file: string): void {
  if (version > FORMAT)
    throw shortError('not-transformed', `${file} is in format ${version}, and this typekey reads ${FORMAT}. Upgrade typekey.`);
}

/** Turns a file's table into keys. Recursive keys are made first and get their parts last, since they contain themselves. */
export function keys(rows: readonly Row[]): Key[] {
  const recursives = rows.map(([form, head, name, , , id]) => (id ? internRecursive(id, form, head, name) : undefined));
  const table = recursives.map((recursive) => recursive?.[0]) as Key[];
  const partsOf = ([, , , parts = []]: Row): Key[] => parts.map((index) => table[index]!);
  rows.forEach((row, index) => (table[index] ??= intern(row[0], row[1], row[2], partsOf(row), row[4] ?? undefined)));
  rows.forEach((row, index) => {
    recursives[index]?.[1](partsOf(row));
    if (row[6]) keepShortest(labels, table[index]!, row[6]);
    if (row[7] || row[0] === 'qualified') rename(table[index]!, row[7]);
  });
  return table;
}

/** `pattern`, with `values[n]` in place of its variable `n`; `null` leaves a variable as it is. */
export function fill(pattern: Key, ...values: (Key | null | undefined)[]): Key {
  if (values.includes(undefined)) notTransformed('a function with a Reified<T> parameter');
  const [value] = values;
  if (values.length > 1 || !value || typeof value !== 'object') return substitute(pattern, values);
  let key = pattern.filled?.get(value);
  if (!key) (pattern.filled ??= new WeakMap()).set(value, (key = substitute(pattern, values)));
  return key;
}

/**
 * Type argument `index` of the class `head`, in the object under construction: `self`. Before `super()` there is no
 * object yet, so `self` is `new.target`, and `call` is the constructor's `arguments`.
 */
export function own(head: string, index: number, self: object, call?: object): Key {
  return context.frame?.typeArgument(head, index, self, call) ?? fail(byHandFault);
}

/** Makes a new key for a class that is declared in a function. Each call of that function makes another class. */
export function local(head: string, name: string): Key {
  const number = ++evaluations.count;
  return intern('class', `${head}@${number}`, name, [], undefined, { number, keys: new Map() });
}

/** The description of the class that a table has under `name`. Each entry is a name, and `null` for a class that must describe itself. */
export function pick(name: unknown, entries: readonly (readonly [string, ClassDescription | null])[]): ClassDescription | null {
  const found = entries.find(([own]) => own === String(name));
  const names = entries.map(([own]) => JSON.stringify(own)).join(', ');
  const fault = [
    `the table has no class under ${typeof name === 'string' ? JSON.stringify(name) : String(name)}`,
    `Its keys are ${names}.`,
  ];
  return found ? found[1] : (Object.assign([], { fault }) as never);
}

/** Describes an `@injectable()` class. */
export function injectable(
  implementation: Class<unknown>,
  description: ClassDescription,
  options: InjectableOptions<unknown> = {},
): void {
  mark({ implementation, description, options, plain: description[4] === true && implementation });
}

function mark(target: Target): void {
  const { head, local } = target.description[0];
  marked.set(target.implementation, target);
  if (local) local.marked = target;
  else catalog.classes.set(head, target);
}

/** Puts a test's mock, which `read` finds in `module`, in the place of the `@injectable()` class `head`. */
export function mocked(head: string, module: object, read: (module: any) => unknown): void {
  const real = catalog.classes.get(head);
  const mock = ifLoaded(() => read(module));
  if (real && typeof mock === 'function' && !marked.has(mock)) mark({ ...real, implementation: mock as Class<unknown> });
}

/** Describes what a class's body asks for. */
export function body(implementation: Class<unknown>, description: BodyDescription): void {
  describeBody(implementation.prototype as object, description);
}

/** Describes the `ImplementedBy`, or if `provides` the `ProvidedBy`, of the type `head`. `load` reads the class. */
export function hint(head: string, provides: boolean, description: ClassDescription, load?: () => Class<unknown>): void {
  if (load || !catalog.hints.has(head)) catalog.hints.set(head, { provides, description, load });
}

/** Notes a function that reads the imported `@injectable()` class `head`. It runs if that class is looked for and not found. */
export function loads(head: string, read: () => unknown): void {
  (catalog.readers ??= new Map()).set(head, read);
}

const NO_FRAME = {};

/** What is being built. Under `#` and the id of a key, it may have a function that does what `inject` would for that key. */
export const frame = (): object => context.frame ?? NO_FRAME;

/** As `loads`, before format 3. These run when any class is looked for and not found. */
export function uses(...loaders: (() => unknown)[]): void {
  catalog.loaders.push(...loaders);
}

/** Names the file of a class that could not be imported for a file that names its type. `cure` says why, if more is known. */
export function unloaded(head: string, file: string, cure?: string): void {
  if (file) catalog.unloaded.set(head, file);
  if (cure) (catalog.cures ??= new Map()).set(head, cure);
}
