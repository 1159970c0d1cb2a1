// What compiled code calls. These names and arguments are the emitted format, which docs/format.md describes:
// libraries publish calls to them, so none of it may ever change.
import { intern, internRecursive } from './composition/intern.js';
import { substitute } from './composition/substitute.js';
import { fail, notTransformed } from './errors.js';
import { type InjectableOptions, bodies, catalog, ifLoaded, marked } from './graph/catalog.js';
import type { BodyDescription, Class, ClassDescription } from './graph/descriptions.js';
import type { Form } from './keys/id.js';
import type { Detail, Key } from './keys/key.js';
import { keepShortest } from './maps.js';
import { evaluations, labels } from './process.js';
import { context } from './provision/context.js';
import { byHandFault } from './provision/frame.js';

export { type Bound, constrain, misfits } from './rules/constraints.js';

/** The newest format that this runtime reads. */
export const FORMAT = 2;

/** One key. `parts` are positions in the same table. Only a recursive key has `id`. `label` is how its user wrote it. */
export type Row = readonly [
  form: Form,
  head: string,
  name: string,
  parts?: readonly number[],
  detail?: Detail | null,
  id?: string | null,
  label?: string,
];

/** Refuses code that was compiled for a later runtime. A compiled module calls this before anything else here. */
export function format(version: number, file: string): void {
  if (version <= FORMAT) return;
  fail([
    'not-transformed',
    `${file} was compiled to typekey's format ${version}, and this copy of typekey reads formats up to ${FORMAT}`,
    'Upgrade typekey.',
  ]);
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
  });
  return table;
}

/** `pattern`, with `values[n]` in place of its variable `n`; `null` leaves a variable as it is. */
export function fill(pattern: Key, ...values: (Key | null | undefined)[]): Key {
  if (values.includes(undefined)) notTransformed('a function with a Reified<T> parameter');
  if (values.length > 1) return substitute(pattern, values);
  let key = pattern.filled?.get(values[0]!);
  if (!key) (pattern.filled ??= new Map()).set(values[0]!, (key = substitute(pattern, values)));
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
  return intern('class', `${head}@${++evaluations.count}`, name);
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
  const target = { implementation, description, options };
  marked.set(implementation, target);
  catalog.classes.set(description[0].head, target);
}

/** Puts a test's mock, which `read` finds in `module`, in the place of the `@injectable()` class `head`. */
export function mocked(head: string, module: object, read: (module: any) => unknown): void {
  const real = catalog.classes.get(head);
  const mock = ifLoaded(() => read(module));
  if (real && typeof mock === 'function' && !marked.has(mock)) injectable(mock as Class<unknown>, real.description, real.options);
}

/** Describes what a class's body asks for. */
export function body(implementation: Class<unknown>, description: BodyDescription): void {
  bodies.set(implementation.prototype as object, description);
}

/** Describes the `ImplementedBy`, or if `provides` the `ProvidedBy`, of the type `head`. `load` reads the class. */
export function hint(head: string, provides: boolean, description: ClassDescription, load?: () => Class<unknown>): void {
  if (load || !catalog.hints.has(head)) catalog.hints.set(head, { provides, description, load });
}

/** Notes functions that read imported `@injectable()` classes. They run when a class is first looked for and not found. */
export function uses(...loaders: (() => unknown)[]): void {
  catalog.loaders.push(...loaders);
}

/** Names the file of a class that could not be imported for a file that names its type. `cure` says why, if more is known. */
export function unloaded(head: string, file: string, cure?: string): void {
  if (file) catalog.unloaded.set(head, file);
  if (cure) (catalog.cures ??= new Map()).set(head, cure);
}
