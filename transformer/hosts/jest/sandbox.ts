// Runs among the tests. To make a mock, jest may run a copy of the real module and of all that it imports. Their classes
// then describe themselves to the runtime, in the place of those that the test sees.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { createTracker } from '../mocks/tracker.js';

interface Jest {
  createMockFromModule(name: string): unknown;
  deepUnmock(name: string): unknown;
}

const UNMOCKED = Symbol.for('typekey.unmocked');

/** Exempts typekey from `automock`, as compiled code can't run on a mock of it. Done only once, so that a `jest.mock` of it holds. */
export function unmockRuntime(jest: Jest, ...entries: string[]): void {
  if (UNMOCKED in globalThis) return;
  Object.assign(globalThis, { [UNMOCKED]: true });
  for (const entry of entries) jest.deepUnmock(entry);
}

/**
 * The mock that `make` gives. Each of its classes takes the place of the one of that name that was described meanwhile.
 * `isolated` is whether the real modules ran as copies, which no test will see.
 */
function adopt(make: () => unknown, isolated: boolean): unknown {
  const before = new Map(createTracker().classes);
  const mock = make();
  // The runtime may have been loaded only now.
  const { classes, use } = createTracker();
  const described = [...classes].filter(([head, target]) => before.get(head) !== target).map(([, target]) => target);
  if (isolated) for (const [head, target] of before) classes.set(head, target);

  // With nothing described, the mock's getters are left unread.
  for (const [name, value] of described.length ? Object.entries(Object(mock) as Record<string, unknown>) : []) {
    if (typeof value !== 'function') continue;
    // A module runs after those that it imports.
    const real = described.findLast(({ description: [key] }) => key.name === name || key.name === value.name);
    if (real) use(real.description[0].head, value);
  }
  return mock;
}

/** Whether a `__mocks__` in `folder`, or above it, has a file for a module that is named like a package. */
function hasRootMock(folder: string, name: string): boolean {
  const stem = path.join(folder, '__mocks__', name);
  if (['.js', '.jsx', '.cjs', '.ts', '.tsx', '.cts'].some((extension) => fs.existsSync(stem + extension))) return true;
  return path.dirname(folder) !== folder && hasRootMock(path.dirname(folder), name);
}

/** Whether jest would mock a module by running it: it is a source, and has no file in `__mocks__`. */
function isAutomatic(load: NodeJS.Require, name: string): boolean {
  try {
    const file = load.resolve(name);
    if (!name.startsWith('.') && hasRootMock(path.dirname(file), name)) return false;
    return /\.([cm]?ts|tsx)$/.test(file) && !fs.existsSync(path.join(file, '../__mocks__', path.basename(file)));
  } catch {
    // jest has its own words for a module that is not there.
    return false;
  }
}

/** The arguments for `jest.mock`, with a factory that tells the runtime of the mock's classes. */
export function mockArguments(
  jest: Jest,
  load: NodeJS.Require,
  name: string,
  factory?: () => unknown,
  options?: object,
): unknown[] {
  if (factory) return [name, () => adopt(factory, false), options];
  return [name, isAutomatic(load, name) ? () => adopt(() => jest.createMockFromModule(name), true) : undefined, options];
}
