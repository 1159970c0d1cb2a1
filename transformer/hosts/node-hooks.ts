// Module hooks that let Node run TypeScript sources. Nothing is cached on disk, so nothing can be stale.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Workspace, isSource } from './projects/workspace.js';
import { type Source, transpile } from './transpile.js';
import { loadTypeScript } from './typescript.js';

const workspace = new Workspace();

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
  return transpile({ fileName, text, unit: workspace.unitOf(fileName, text), format });
}

/** The source that an import in a source stands for: `./a.js`, `./a` and `paths` aliases, as the compiler reads them. */
export function resolveSource(specifier: string, from: string | undefined): string | undefined {
  if (!from || !isSource(from)) return undefined;
  const ts = loadTypeScript(path.dirname(from));
  const options = workspace.unitOf(from)?.compiler.options ?? { module: ts.ModuleKind.Node16 };
  const found = ts.resolveModuleName(specifier, from, options, ts.sys).resolvedModule;
  return found && !found.isExternalLibraryImport && isSource(found.resolvedFileName)
    ? path.resolve(found.resolvedFileName)
    : undefined;
}

export function resolve<R>(specifier: string, context: { parentURL?: string }, next: (specifier: string) => R): R | object {
  const source = resolveSource(specifier, sourceAt(context.parentURL));
  return source ? { url: pathToFileURL(fs.realpathSync(source)).href, shortCircuit: true } : next(specifier);
}

export function load<R>(url: string, _context: unknown, next: (url: string) => R): R | object {
  const file = sourceAt(url);
  if (!file) return next(url);
  const format = formatOf(file);
  // With no source, Node hands a CommonJS file to `require`, whose own hook compiles it.
  return { format, source: format === 'module' ? compile(file) : undefined, shortCircuit: true };
}
