// Module hooks that let Node run TypeScript sources. Nothing is cached on disk, so nothing can be stale.
import * as fs from 'node:fs';
import { isBuiltin } from 'node:module';
import * as path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as ts from 'typescript';
import { Workspace, isSource } from './projects/workspace.js';
import { type Source, transpile } from './transpile.js';
import { loadTypeScript } from './typescript.js';

const workspace = new Workspace();
/** The URLs that sources have imported, which leaves out the entry point. */
const imported = new Set<string>();

function folderFormat(folder: string): Source['format'] {
  const manifest = path.join(folder, 'package.json');
  if (!fs.existsSync(manifest)) return path.dirname(folder) === folder ? 'commonjs' : folderFormat(path.dirname(folder));
  const { type } = JSON.parse(fs.readFileSync(manifest, 'utf8').replace(/^\uFEFF/, '')) as { type?: unknown };
  return type === 'module' ? type : 'commonjs';
}

const formatOf = (file: string): Source['format'] =>
  file.endsWith('.mts') ? 'module' : file.endsWith('.cts') ? 'commonjs' : folderFormat(path.dirname(file));

function sourceAt(url: string | undefined): string | undefined {
  const file = url?.startsWith('file:') ? fileURLToPath(url) : undefined;
  return file && isSource(file) ? file : undefined;
}

/** The JavaScript of a source file. */
export function compile(fileName: string, format = formatOf(fileName)): string {
  const text = loadTypeScript(path.dirname(fileName)).sys.readFile(fileName)!;
  const unit = workspace.unitOf(fileName, text);
  return transpile({ fileName, text, unit, options: unit?.compiler.options ?? workspace.nearestOptions(fileName), format });
}

/** The file that an import in a source stands for: `./a.js`, `./a` and `paths` aliases, as the compiler reads them. */
export function resolveSource(specifier: string, from: string | undefined, conditions: readonly string[]): string | undefined {
  if (!from || !isSource(from) || isBuiltin(specifier)) return undefined;
  const ts = loadTypeScript(path.dirname(from));
  const own = workspace.unitOf(from)?.compiler.options ?? { module: ts.ModuleKind.Node16, ...workspace.nearestOptions(from) };
  const options = { ...own, customConditions: [...(own.customConditions ?? []), ...conditions] };
  const resolveAs = (mode?: ts.ResolutionMode): ts.ResolvedModuleFull | undefined =>
    ts.resolveModuleName(specifier, from, options, ts.sys, undefined, undefined, mode).resolvedModule;
  const found = resolveAs(conditions.includes('import') ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS) ?? resolveAs();
  return found && !found.isExternalLibraryImport && !/\.d\.(\w+\.)?[cm]?ts$/.test(found.resolvedFileName)
    ? path.resolve(found.resolvedFileName)
    : undefined;
}

export function resolve<R>(
  specifier: string,
  { parentURL, conditions }: { parentURL?: string; conditions: readonly string[] },
  next: (specifier: string) => R,
): R | object {
  const file = resolveSource(specifier, sourceAt(parentURL), conditions);
  if (!file) return next(specifier);
  const url = pathToFileURL(fs.realpathSync(file)).href;
  imported.add(url);
  return { url, shortCircuit: true, ...(file.endsWith('.json') && { importAttributes: { type: 'json' } }) };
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
    'export default all;',
    ...names.map((name, index) =>
      name === '"default"' ? '' : `const _${index} = all?.[${name}]; export { _${index} as ${name} };`,
    ),
  ].join('\n');
}

export function load<R>(url: string, context: unknown, next: (url: string, context: unknown) => R): R | object {
  const file = sourceAt(url);
  if (!file) return next(url, context);
  const source = formatOf(file) === 'module' ? compile(file) : imported.has(url) ? facadeOf(file) : undefined;
  // With no source, Node hands a CommonJS file to `require`, whose own hook compiles it.
  return { format: source === undefined ? 'commonjs' : 'module', source, shortCircuit: true };
}
