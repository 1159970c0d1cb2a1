// Each kind of host, as a function that tells what it makes of a project now. `scratch` has no memory of earlier calls.
import * as fs from 'node:fs';
import editor from 'typekey/editor';
import typekey from 'typekey/transformer';
import ts from 'typescript';
import { Compiler } from '../../dist/transformer/analysis/compiler.js';
import { BuildError } from '../../dist/transformer/build-error.js';
import { diagnosticsOf } from '../../dist/transformer/diagnostics.js';
import { editsOf } from '../../dist/transformer/emission/code.js';
import { rewriteText } from '../../dist/transformer/emission/text.js';
import { AnswerCache } from '../../dist/transformer/hosts/cache/answer-cache.js';
import { type Unit, Workspace } from '../../dist/transformer/hosts/projects/workspace.js';
import { entryIn, readOptions } from '../../dist/transformer/options.js';
import type { EditedProject } from './edited-project';

export type View = Record<string, unknown>;
export type Host = (project: EditedProject) => { incremental(): View; scratch(): View };

const viewOf = (project: EditedProject, look: (file: string) => unknown): View =>
  Object.fromEntries(project.sources.map((file) => [file.slice(project.root.length), look(file)]));

const errorsIn = (diagnostics: readonly ts.Diagnostic[]) =>
  diagnostics
    .filter(({ source }) => source === 'typekey')
    .map(({ start, messageText, relatedInformation }) => [start, messageText, relatedInformation?.map((each) => each.start)]);

const configOf = (project: EditedProject) =>
  ts.getParsedCommandLineOfConfigFile(project.path('tsconfig.json'), undefined, ts.sys as never)!;

/** tspc under `--watch`. */
export const builder: Host = (project) => {
  const parsed = new Map<string, ts.SourceFile>();
  const outputs = new Map<string, string>();
  let last: ts.EmitAndSemanticDiagnosticsBuilderProgram | undefined;
  const emitInto =
    (map: Map<string, string>): ts.WriteFileCallback =>
    (_name, text, _bom, _error, sources) =>
      map.set(sources![0].fileName, text);
  return {
    incremental() {
      const { options, fileNames } = configOf(project);
      const host = ts.createIncrementalCompilerHost(options);
      const { getSourceFile } = host;
      host.getSourceFile = (name, ...rest) => {
        if (parsed.get(name)?.text !== ts.sys.readFile(name)) parsed.set(name, getSourceFile(name, ...rest)!);
        return parsed.get(name);
      };
      const program = typekey(ts.createProgram({ rootNames: fileNames, options, host }), host, entryIn(options), { ts });
      const next = (last = ts.createEmitAndSemanticDiagnosticsBuilderProgram(program, host, last));
      next.getSemanticDiagnostics();
      next.emit(undefined, emitInto(outputs));
      return viewOf(project, (file) => [outputs.get(file), errorsIn(next.getSemanticDiagnostics(program.getSourceFile(file)))]);
    },
    scratch() {
      const program = project.program();
      const fresh = new Map<string, string>();
      program.emit(undefined, emitInto(fresh));
      return viewOf(project, (file) => [fresh.get(file), errorsIn(program.getSemanticDiagnostics(program.getSourceFile(file)))]);
    },
  };
};

/** Gives a function that tells what one editor shows of the project as it is then. */
function editorOn(project: Parameters<Host>[0]) {
  let config = configOf(project);
  let version = 0;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => config.options,
    getProjectVersion: () => String(version),
    getScriptFileNames: () => config.fileNames,
    getScriptVersion: (name) => String(fs.statSync(name, { throwIfNoEntry: false })?.ctimeMs),
    getScriptSnapshot: (name) => (ts.sys.fileExists(name) ? ts.ScriptSnapshot.fromString(ts.sys.readFile(name)!) : undefined),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    // The server has watchers for this.
    hasInvalidatedResolutions: () => true,
  } as ts.LanguageServiceHost);
  const logger = { info: (text: string) => expect(text).toBe('') };
  const plugin = editor({ typescript: ts }).create({
    languageService: service,
    project: { projectService: { logger } },
  }) as ts.LanguageService;
  return () => {
    config = configOf(project);
    version++;
    return viewOf(project, (file) => errorsIn(plugin.getSemanticDiagnostics(file)));
  };
}

export const languageService: Host = (project) => ({ incremental: editorOn(project), scratch: () => editorOn(project)() });

/** A file's errors; or else its edited text, as a host has it that compiles a file again only if its fingerprint changes. */
function outputOf(unitOf: () => Unit | undefined, compiled: Map<string, string>): string {
  try {
    const unit = unitOf()!;
    const key = unit.fingerprint + unit.file.text;
    if (!compiled.has(key)) compiled.set(key, rewriteText(ts, unit.file, unit.changes).toString());
    return compiled.get(key)!;
  } catch (error) {
    if (error instanceof BuildError) return error.message;
    throw error;
  }
}

function textFromScratch(project: EditedProject, bySource: boolean): View {
  const program = project.program();
  const { options } = readOptions(entryIn(program.getCompilerOptions()));
  const compiler = new Compiler(ts, program, options);
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => process.cwd(), getNewLine: () => '\n' };
  return viewOf(project, (name) => {
    const file = compiler.program.getSourceFile(name)!;
    const errors = diagnosticsOf(compiler, file, options, bySource);
    return errors.length
      ? ts.formatDiagnostics(errors, host).trimEnd()
      : rewriteText(ts, file, editsOf(compiler, file, bySource)).toString();
  });
}

/** A bundler that watches. */
export const bundler: Host = (project) => {
  const workspace = new Workspace({}, true, false);
  const compiled = new Map<string, string>();
  return {
    incremental() {
      workspace.refresh();
      return viewOf(project, (file) => outputOf(() => workspace.unitOf(file), compiled));
    },
    scratch: () => textFromScratch(project, false),
  };
};

/** jest or typekey/register, which start afresh each time with what the last run has left on disk. */
export const oneShot: Host = (project) => {
  const compiled = new Map<string, string>();
  return {
    incremental() {
      const before = process.listeners('exit');
      const cache = new AnswerCache(project.path('node_modules/.cache'), 'test');
      const view = viewOf(project, (file) =>
        cache.askAbout(file, 'output', (workspace) => outputOf(() => workspace.unitOf(file), compiled)),
      );
      for (const listener of process.listeners('exit').filter((each) => !before.includes(each))) {
        listener(0);
        process.off('exit', listener);
      }
      return view;
    },
    scratch: () => textFromScratch(project, true),
  };
};
