// Runs among the tests. To make a mock, jest may run the real module, whose classes then describe themselves to the
// runtime. Left at that, an injector would build the real class in a test that has mocked it.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { injectable } from '../../../runtime/emitted.js';
import { catalog, marked } from '../../../runtime/graph/catalog.js';
import type { Class } from '../../../runtime/graph/descriptions.js';

interface Jest {
  createMockFromModule(name: string): unknown;
}

/**
 * The mock that `make` gives. Each of its classes takes the place of the one of that name that was described meanwhile.
 * `isolated` is whether the real modules ran as copies, which no test will see.
 */
function adopt(make: () => unknown, isolated: boolean): unknown {
  const { classes } = catalog;
  const before = new Map(classes);
  const mock = make();
  const described = [...classes].filter(([head, target]) => before.get(head) !== target).map(([, target]) => target);
  if (isolated) for (const [head, target] of before) classes.set(head, target);

  // With nothing described, the mock's getters are left unread.
  for (const [name, value] of described.length ? Object.entries(Object(mock) as Record<string, unknown>) : []) {
    if (typeof value !== 'function' || marked.has(value)) continue;
    // A module runs after those that it imports.
    const real = described.findLast(({ description: [key] }) => key.name === name || key.name === value.name);
    if (real) injectable(value as Class<unknown>, real.description, real.options);
  }
  return mock;
}

/** Whether jest would mock a module by running it: it is a source, and has no file in `__mocks__`. */
function isAutomatic(load: NodeJS.Require, name: string): boolean {
  try {
    const file = load.resolve(name);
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
