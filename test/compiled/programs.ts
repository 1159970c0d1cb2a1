import { type Files, PLUGIN, Project } from '../support/project';

export const STRICT = { ...PLUGIN, checkGraph: 'strict' };
export const COMPILING = { ...STRICT, compile: true };

export const IMPORTS = `import {
  type ImplementedBy, InjectionError, type InjectionPoint, type Injector, type Interceptor, type Invocation, type Key, type Lifetime, type Module,
  type Named, type Provider, type ProvidedBy, type Reified, RequestScope, SessionScope, Singleton, Transient, assisted, bind, collect,
  createInjector, customScope, declareMap, declareSet, decorate, decorateEach, drop, expose, forAll, inject, injectable, injected, inspect,
  intercept, intoMap, intoSet, keyOf, mockUnbound, onBinding, onMissing, onStart, onStop, override, overrideHidden, privateModule,
  provide, requires, supply } from 'typekey';
import { flag, show } from './show.js';
`;

/** `show` prints values so that what they share shows, or else the codes and the cause of an error. A `flag` is unknown to the build. */
const SHOW = `declare const process: { argv: string[] };
export const flag = (name: string): boolean => process.argv.includes(name);
const seen: unknown[] = [];
function text(value: any): string {
  if (typeof value !== 'object' || !value) return typeof value === 'function' ? 'function' : String(value);
  if ('qualifier' in value) return \`key \${value}\`;
  if (seen.includes(value)) return \`#\${seen.indexOf(value)}\`;
  seen.push(value);
  const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
  return \`\${value.constructor.name}(\${parts.map(text).join(' ')})\`;
}
export async function show(action: () => unknown): Promise<void> {
  try {
    const value = action();
    console.log(text(value instanceof Promise ? await value : value));
  } catch (error: any) {
    console.log(error.problems ? \`\${error.name} \${error.problems.map((each: any) => each.code)} \${error.cause}\` : error.stack);
  }
}`;

export const projectOf = (files: Files, plugin: object = COMPILING, options: object = {}) =>
  new Project(
    { 'package.json': { name: 'app', type: 'module' }, 'src/show.ts': SHOW, ...files },
    { plugins: [plugin], lib: ['ES2022', 'ESNext.Disposable'], ...options },
  );

/** What a program prints with each list of flags, with the linker and compiled; and the compiled code. */
export function bothWays(main: string, flags: string[][] = [[]], others: Files = {}) {
  const [linked, compiled] = [STRICT, COMPILING].map((plugin) => {
    const project = projectOf({ 'src/main.ts': IMPORTS + main, ...others }, plugin);
    expect(project.compile()).toEqual([]);
    return { outputs: flags.map((each) => project.node('out/main.js', ...each).output), code: project.read('out/main.js') };
  });
  expect(compiled.code).not.toMatch(/\bcreateInjector\(/);
  expect(compiled.outputs).toEqual(linked.outputs);
  expect(compiled.outputs.join()).not.toMatch(/^\s+at /m);
  return compiled;
}

/** Every combination of these flags. */
export const combinations = (...names: string[]) =>
  names.reduce<string[][]>((all, name) => all.flatMap((each) => [each, [...each, name]]), [[]]);
