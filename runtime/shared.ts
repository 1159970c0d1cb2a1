const registry = Symbol.for('typekey');

/**
 * State that every copy of typekey in a process has in common: the ESM and CommonJS builds, and any other
 * installed version. A name, once used, keeps the shape of its value for good.
 */
export function shared<T>(name: string, initial: T): T {
  const state = ((globalThis as { [registry]?: Record<string, unknown> })[registry] ??= {});
  return (state[name] ??= initial) as T;
}
