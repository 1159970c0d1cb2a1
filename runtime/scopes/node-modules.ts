interface Host {
  process?: { getBuiltinModule?(id: string): unknown };
}

/** One of Node's own modules, where there is one. An `import` of it would break a browser's bundle. */
export function nodeModule<T>(name: string): T | undefined {
  // The edge runtime of Next.js has only a stub of the function, which logs an error and throws.
  return 'EdgeRuntime' in globalThis
    ? undefined
    : ((globalThis as Host).process?.getBuiltinModule?.(`node:${name}`) as T | undefined);
}
