// TypeScript 7 has no transformers. So it is handed each file's text with typekey's edits in it, and writes the JavaScript itself.
import remapping from '@jridgewell/remapping';
import type MagicString from 'magic-string';
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import type * as ts from 'typescript';
import type { Compiler } from '../analysis/compiler.js';
import { diagnosticOf } from '../diagnostics.js';
import { editsOf } from '../emission/code.js';
import { rewriteText } from '../emission/text.js';
import type { Project } from '../hosts/projects/project.js';

interface NativeProgram {
  getSourceFileNames(): readonly string[];
  getJavaScriptEmit(files: readonly string[]): { outputFiles: ReadonlyMap<string, { text: string; sourceFileName?: string }> };
}

/** `typescript/sync` and `typescript/fs`, as far as they are used here. */
interface NativeApi {
  API: new (options: { cwd: string }) => {
    createSnapshot(changes: object): { getConfiguredProject(config: string): { program: NativeProgram } };
    close(): void;
  };
  createFileSystemLayer(files: readonly (readonly [name: string, text: string])[]): unknown;
}

/** Has TypeScript 7 check the types and write the declarations. Tells whether it found no errors. */
export function checkNatively({ installed, configPath, config }: Project): boolean {
  const { declaration, composite, noEmit } = config.parsed.options;
  const mode = (declaration ?? composite) && !noEmit ? '--emitDeclarationOnly' : '--noEmit';
  const args = [path.join(installed!.folder, 'bin/tsc'), '-p', configPath, mode];
  return spawnSync(process.execPath, args, { stdio: 'inherit' }).status === 0;
}

/** Whether the project's TypeScript can write JavaScript for typekey. 7.0 can't, but its language is that of 6, which does so instead. */
export const emitsNatively = ({ installed }: Project): boolean => !!installed?.native && !installed.version.startsWith('7.0.');

/** An error for each file that gets edits, and has syntax that is newer than the TypeScript which finds their places. */
export function unreadSyntaxIn(compiler: Compiler): ts.Diagnostic[] {
  const { ts, program } = compiler;
  return program.getSourceFiles().flatMap((file) => {
    const [first] = file.isDeclarationFile || !editsOf(compiler, file, false) ? [] : program.getSyntacticDiagnostics(file);
    const message = `This file needs keys, and typekey reads it with TypeScript ${ts.versionMajorMinor}, which can't parse this. If tsc accepts it, move it to a file that needs none.`;
    return first ? { ...diagnosticOf(ts, file, 'unresolved-type', message), start: first.start, length: first.length } : [];
  });
}

const INLINE_MAP = /(?<=\/\/# sourceMappingURL=data:application\/json;base64,).*(?=\s*$)/;

/** An output of the edited text, with its source map led on to the text that the user wrote. */
function remapped(name: string, output: string, edited: MagicString): string {
  const remap = (text: string): string => {
    const map = JSON.parse(text) as { sources: string[]; sourcesContent?: string[] };
    const { mappings, names } = remapping(
      [text, edited.generateMap({ source: 'edited', hires: 'boundary' }).toString()],
      () => null,
    );
    return JSON.stringify({ ...map, mappings, names, sourcesContent: map.sourcesContent && [edited.original] });
  };
  return name.endsWith('.map')
    ? remap(output)
    : output.replace(INLINE_MAP, (text) => Buffer.from(remap(Buffer.from(text, 'base64').toString())).toString('base64'));
}

/** Has TypeScript 7 compile each file, and passes on the JavaScript and its source map. */
export function emitNatively(
  { installed, configPath }: Project,
  compiler: Compiler,
  write: (name: string, text: string, source: string) => void,
): void {
  const load = createRequire(path.join(installed!.folder, 'package.json'));
  const { API, createFileSystemLayer } = { ...load('typescript/sync'), ...load('typescript/fs') } as NativeApi;
  const edited = new Map(
    compiler.program.getSourceFiles().flatMap((file) => {
      const changes = editsOf(compiler, file, false);
      return changes ? [[file.fileName, rewriteText(compiler.ts, file, changes)] as const] : [];
    }),
  );
  const api = new API({ cwd: path.dirname(configPath) });
  try {
    const fileSystem = createFileSystemLayer([...edited].map(([name, text]) => [name, text.toString()]));
    const { program } = api.createSnapshot({ openProjects: [configPath], fileSystem }).getConfiguredProject(configPath);
    for (const [name, { text, sourceFileName = '' }] of program.getJavaScriptEmit(program.getSourceFileNames()).outputFiles) {
      const own = edited.get(sourceFileName);
      write(name, own ? remapped(name, text, own) : text, sourceFileName);
    }
  } finally {
    api.close();
  }
}
