// From TypeScript to JavaScript, one file at a time, for the hosts that run code: jest and Node.
import remapping from '@jridgewell/remapping';
import type MagicString from 'magic-string';
import * as path from 'node:path';
import type * as ts from 'typescript';
import type { TypeScript } from '../analysis/compiler.js';
import { isNodeMode } from '../analysis/loads.js';
import { BuildError } from '../build-error.js';
import { formatDiagnostics } from '../diagnostics.js';
import { rewriteText } from '../emission/text.js';
import { isolate } from './isolation.js';
import { addTracking } from './mocks/tracking.js';
import { type Unit, isTextOf } from './projects/workspace.js';
import { loadTypeScript } from './typescript.js';

export interface Source {
  readonly fileName: string;
  readonly text: string;
  readonly unit: Unit | undefined;
  readonly options: ts.CompilerOptions;
  readonly format: 'commonjs' | 'module';
  /** Whether `import()` has to become `require`. */
  readonly onlyRequire?: boolean;
  /** Whether the file will run among tests, which may mock modules. */
  readonly tracksMocks?: boolean;
}

/** Whether to write modules as `"module": "Node16"` does: with `import()` in CommonJS, and `import a = require()` in ESM. */
const followsNode = (ts: TypeScript, { fileName, options, onlyRequire }: Source): boolean =>
  isNodeMode(ts, options.module) && !onlyRequire && /\.[cm]?ts$/.test(fileName);

/** The file with its edits, if it has any. */
function editedText({ unit, text, tracksMocks }: Source): MagicString | undefined {
  if (!unit || !isTextOf(unit.file, text)) return undefined;
  const { compiler, file, changes } = unit;
  const edited = rewriteText(compiler.ts, file, changes);
  for (const [start, end, replacement] of isolate(compiler, file)) edited.update(start, end, replacement);
  if (tracksMocks) addTracking(unit, edited);
  return edited.hasChanged() ? edited : undefined;
}

/** The defaults that tsc would take from the project's `target` and `module`, which are about to be replaced. */
function impliedOptions(ts: TypeScript, own: ts.CompilerOptions): ts.CompilerOptions {
  const { ScriptTarget, ModuleKind } = ts;
  const hasOldDefaults = !!own['configFilePath'] && parseInt(ts.version) < 6 && !isNodeMode(ts, own.module);
  if (!hasOldDefaults) return { esModuleInterop: true };
  const target = own.target ?? ScriptTarget.ES5;
  const isCommonJs = own.module === undefined ? target < ScriptTarget.ES2015 : own.module === ModuleKind.CommonJS;
  // Code that was written as ES modules expects a default import of CommonJS to work.
  return { esModuleInterop: !isCommonJs, useDefineForClassFields: target >= ScriptTarget.ES2022 };
}

/** The project's options, as far as Node can run the result. */
function optionsFor(ts: TypeScript, source: Source): ts.CompilerOptions {
  const { ScriptTarget, JsxEmit, ModuleKind } = ts;
  const { options: own, format } = source;
  const target = own.target ?? ScriptTarget.ES2022;
  return {
    ...impliedOptions(ts, own),
    ...own,
    // Node 20 has neither decorators nor `using`.
    target: Math.min(target, ScriptTarget.ES2022),
    module: followsNode(ts, source) ? own.module : format === 'module' ? ModuleKind.ESNext : ModuleKind.CommonJS,
    moduleResolution: undefined,
    verbatimModuleSyntax: format === 'module' && own.verbatimModuleSyntax,
    jsx: own.jsx === undefined || own.jsx === JsxEmit.Preserve || own.jsx === JsxEmit.ReactNative ? JsxEmit.ReactJSX : own.jsx,
    // The sources run under their own names.
    rewriteRelativeImportExtensions: false,
    plugins: [],
    emitDeclarationOnly: false,
    sourceMap: true,
    inlineSourceMap: false,
    inlineSources: true,
    outDir: undefined,
    mapRoot: undefined,
    sourceRoot: undefined,
  };
}

/** A file as JavaScript with typekey's edits, and a source map at its end. It is not type-checked. */
export function transpile(
  source: Source,
  after: readonly ((ts: TypeScript) => ts.TransformerFactory<ts.SourceFile>)[] = [],
): string {
  const { fileName, text, unit } = source;
  const ts = unit?.compiler.ts ?? loadTypeScript(path.dirname(fileName));
  const edited = editedText(source);
  const extension = !followsNode(ts, source) ? '.ts' : source.format === 'module' ? '.mts' : '.cts';
  const compile = (input: string): ts.TranspileOutput =>
    ts.transpileModule(input, {
      // The host has chosen the format, and the extension must not say otherwise.
      fileName: fileName.replace(/\.[cm]?ts$/, extension).replace(/\.[cm]js$/, '.js'),
      compilerOptions: optionsFor(ts, source),
      reportDiagnostics: true,
      transformers: { after: after.map((each) => each(ts)) },
    });
  const syntaxErrors = ({ diagnostics = [] }: ts.TranspileOutput): ts.Diagnostic[] =>
    diagnostics.filter(({ file }) => file).map((each) => ({ ...each, file: Object.assign(each.file!, { fileName }) }));

  const output = compile(edited?.toString() ?? text);
  if (syntaxErrors(output).length) {
    // The places are to be those of the text that the user wrote.
    const own = syntaxErrors(compile(text));
    throw new BuildError(formatDiagnostics(ts, own.length ? own : syntaxErrors(output)));
  }
  const edits = edited?.generateMap({ source: fileName, hires: 'boundary', includeContent: true }).toString();
  const combined = remapping([output.sourceMapText!, ...(edits ? [edits] : [])], () => null);
  const map = JSON.stringify({ ...combined, sources: [fileName] });
  const comment = `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`;
  return output.outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, comment);
}
