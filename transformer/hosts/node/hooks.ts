// Node's hooks for the imports of TypeScript sources. Where Node has no `registerHooks`, they run on a thread of their own.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { compile, exportedNames, formatOf, needsCompiling, reportInputsTo, resolveSource } from './sources.js';
import { isBesideTsx } from './tsx.js';

interface Resolved {
  readonly url: string;
  readonly importAttributes?: object;
}

/** The URLs that modules have imported, which leaves out the entry point. */
const imported = new Set<string>();

/** The ES modules that `require` has had to run as CommonJS, and the port on which the program's thread names them. */
export const required = new Set<string>();
let port: MessagePort | undefined;

/** Called by Node, on the thread that runs these hooks. */
export function initialize(data: MessagePort): void {
  port = data;
  reportInputsTo((paths) => data.postMessage(paths));
}

function ranAsCommonJs(file: string): boolean {
  for (let next; port && (next = receiveMessageOnPort(port));) required.add(next.message as string);
  return required.has(file);
}

const fileAt = (url: string | undefined): string | undefined => (url?.startsWith('file:') ? fileURLToPath(url) : undefined);

/** Node's hook for where an import leads. */
export function resolve<R extends Resolved | Promise<Resolved>>(
  specifier: string,
  { parentURL, conditions }: { parentURL?: string; conditions: readonly string[] },
  next: (specifier: string) => R,
): R {
  // A path or a URL may end in a query or a fragment, which asks for a separate instance of the module.
  const [, name = specifier, suffix = ''] = /^((?:\.{0,2}\/|file:)[^?#]*)(.*)$/s.exec(specifier) ?? [];
  const file = resolveSource(fileAt(name) ?? name, fileAt(parentURL), conditions);
  // Node has the last word, so that a file has one URL however it is reached, with `--preserve-symlinks` or without.
  const result = next(file ? pathToFileURL(file).href + suffix : specifier);
  const finish = (resolved: Resolved): Resolved => {
    if (parentURL) imported.add(resolved.url);
    return file?.endsWith('.json') ? { ...resolved, importAttributes: { type: 'json' } } : resolved;
  };
  return ('then' in result ? result.then(finish) : finish(result)) as R;
}

/** An ES module with the exports of a CommonJS source. Node would look for their names in the TypeScript, and find none. */
function facadeOf(fileName: string): string | undefined {
  const names = exportedNames(fileName)?.map((name) => JSON.stringify(name));
  if (!names) return undefined;
  return [
    `import { createRequire } from 'node:module';`,
    `const all = createRequire(import.meta.url)(${JSON.stringify(fileName)});`,
    `export default ${formatOf(fileName) === 'module' ? 'all.default' : 'all'};`,
    ...names.map((name, index) =>
      name === '"default"' ? '' : `const _${index} = all?.[${name}]; export { _${index} as ${name} };`,
    ),
  ].join('\n');
}

/** An ES module that runs a CommonJS entry point as the main module, out of the reach of tsx's hooks. */
const starterOf = (fileName: string): string | undefined =>
  isBesideTsx ? `import Module from 'node:module'; Module._load(${JSON.stringify(fileName)}, null, true);` : undefined;

/** Node's hook for the code of a module. */
export function load<R>(url: string, context: unknown, next: (url: string, context: unknown) => R): R | object {
  const file = fileAt(url);
  if (!file || !needsCompiling(file)) return next(url, context);
  const source =
    formatOf(file) === 'module' && !ranAsCommonJs(file) ? compile(file) : imported.has(url) ? facadeOf(file) : starterOf(file);
  // With no source, Node hands a CommonJS file to `require`, whose own hook compiles it.
  return { format: source === undefined ? 'commonjs' : 'module', source, shortCircuit: true };
}
