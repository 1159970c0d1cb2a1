interface Host {
  process?: { getBuiltinModule?(id: string): unknown };
}

/** One of Node's own modules, where there is one. An `import` of it would break a browser's bundle. */
export const nodeModule = <T>(name: string): T | undefined =>
  (globalThis as Host).process?.getBuiltinModule?.(`node:${name}`) as T | undefined;
