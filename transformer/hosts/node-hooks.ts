// Module hooks that let Node run TypeScript sources. Nothing is cached on disk, so nothing can be stale.
import * as fs from 'node:fs';
import { isBuiltin } from 'node:module';
import * as path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type * as ts from 'typescript';
import { isOwnJavaScript, isSource, isDeclaration, sourceBehind } from './file-names.js';
import { Workspace } from './projects/workspace.js';
import { type Source, transpile } from './transpile.js';
import { loadTypeScript } from './typescript.js';

const workspace = new Workspace();
/** The URLs that modules have imported, which leaves out the entry point. */
const imported = new Set<string>();

/** The ES modules that `require` has had to run as CommonJS, and the port on which the program's thread names them. */
const required = new Set<string>();
let port: MessagePort | undefined;

/** Called by Node, on the thread that runs these hooks. */
export function initialize(data: MessagePort): void {
  port = data;
}

function ranAsCommonJs(file: string): boolean {
  for (let next; port && (next = receiveMessageOnPort(port));) required.add(next.message as string);
  return required.has(file);
}

function folderFormat(folder: string): Source['format'] {
  const manifest = path.join(folder, 'package.json');
  if (!fs.existsSync(manifest)) return path.dirname(folder) === folder ? 'commonjs' : folderFormat(path.dirname(folder));
  const { type } = JSON.parse(fs.readFileSync(manifest, 'utf8').replace(/^\uFEFF/, '')) as { type?: unknown };
  return type === 'module' ? type : 'commonjs';
}

/** The format that Node would give the compiled file. */
export const formatOf = (file: string): Source['format'] =>
  /\.m[jt]s$/.test(file) ? 'module' : /\.c[jt]s$/.test(file) ? 'commonjs' : folderFormat(path.dirname(file));

const fileAt = (url: string | undefined): string | undefined => (url?.startsWith('file:') ? fileURLToPath(url) : undefined);

/** Whether Node can't run a file as it is: it is TypeScript, or JavaScript that needs keys. */
export const needsCompiling = (file: string): boolean =>
  isSource(file) || (isOwnJavaScript(file) && !!workspace.unitOf(file)?.changes);

/** The JavaScript of a source file. */
export function compile(fileName: string, format = formatOf(fileName)): string {
  const text = loadTypeScript(path.dirname(fileName)).sys.readFile(fileName)!;
  const unit = workspace.unitOf(fileName, text);
  return transpile({ fileName, text, unit, options: unit?.compiler.options ?? workspace.nearestOptions(fileName), format });
}

/** The file that an import in a source stands for: `./a.js`, `./a` and `paths` aliases, as the compiler reads them. */
function resolveAsCompiler(specifier: string, from: string, conditions: readonly string[]): string | undefined {
  const ts = loadTypeScript(path.dirname(from));
  const own = workspace.unitOf(from)?.compiler.options ?? { module: ts.ModuleKind.Node16, ...workspace.nearestOptions(from) };
  const options = { ...own, customConditions: [...(own.customConditions ?? []), ...conditions] };
  const resolveAs = (mode?: ts.ResolutionMode): ts.ResolvedModuleFull | undefined =>
    ts.resolveModuleName(specifier, from, options, ts.sys, undefined, undefined, mode).resolvedModule;
  const found = resolveAs(conditions.includes('import') ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS) ?? resolveAs();
  return found && !found.isExternalLibraryImport && !isDeclaration(found.resolvedFileName)
    ? path.resolve(found.resolvedFileName)
    : undefined;
}

/** The file that an import stands for, where Node's own rules may not find it. An entry point comes `from` nowhere. */
export function resolveSource(specifier: string, from: string | undefined, conditions: readonly string[]): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  if (path.isAbsolute(specifier)) return sourceBehind(specifier);
  if (!from) return undefined;
  if (isSource(from)) return resolveAsCompiler(specifier, from, conditions);
  if (!isOwnJavaScript(from)) return undefined;
  if (workspace.unitOf(from)) return resolveAsCompiler(specifier, from, conditions);
  // This may be a library's compiled code, which must go on loading its compiled files, and not their sources.
  return /^\.\.?\//.test(specifier) ? sourceBehind(path.resolve(path.dirname(from), specifier)) : undefined;
}

/** Node's hook for where an import leads. */
export async function resolve(
  specifier: string,
  { parentURL, conditions }: { parentURL?: string; conditions: readonly string[] },
  next: (specifier: string) => Promise<{ url: string }>,
): Promise<object> {
  // A path or a URL may end in a query or a fragment, which asks for a separate instance of the module.
  const [, name = specifier, suffix = ''] = /^((?:\.{0,2}\/|file:)[^?#]*)(.*)$/s.exec(specifier) ?? [];
  const file = resolveSource(fileAt(name) ?? name, fileAt(parentURL), conditions);
  // Node has the last word, so that a file has one URL however it is reached, with `--preserve-symlinks` or without.
  const resolved = await next(file ? pathToFileURL(file).href + suffix : specifier);
  if (parentURL) imported.add(resolved.url);
  return file?.endsWith('.json') ? { ...resolved, importAttributes: { type: 'json' } } : resolved;
}

/** An ES module with the exports of a CommonJS source. Node would look for their names in the TypeScript, and find none. */
function facadeOf(fileName: string): string | undefined {
  const unit = workspace.unitOf(fileName);
  const module = unit?.compiler.checker.getSymbolAtLocation(unit.file);
  if (!unit || !module) return undefined;
  const { checker } = unit.compiler;
  const names = checker.getPropertiesOfType(checker.getTypeOfSymbol(module)).map(({ name }) => JSON.stringify(name));
  return [
    `import { createRequire } from 'node:module';`,
    `const all = createRequire(import.meta.url)(${JSON.stringify(fileName)});`,
    `export default ${formatOf(fileName) === 'module' ? 'all.default' : 'all'};`,
    ...names.map((name, index) =>
      name === '"default"' ? '' : `const _${index} = all?.[${name}]; export { _${index} as ${name} };`,
    ),
  ].join('\n');
}

/** Node's hook for the code of a module. */
export function load<R>(url: string, context: unknown, next: (url: string, context: unknown) => R): R | object {
  const file = fileAt(url);
  if (!file || !needsCompiling(file)) return next(url, context);
  const source =
    formatOf(file) === 'module' && !ranAsCommonJs(file) ? compile(file) : imported.has(url) ? facadeOf(file) : undefined;
  // With no source, Node hands a CommonJS file to `require`, whose own hook compiles it.
  return { format: source === undefined ? 'commonjs' : 'module', source, shortCircuit: true };
}
