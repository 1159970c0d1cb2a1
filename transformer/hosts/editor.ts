// The language service plugin: `{ "name": "typekey/editor" }` in tsconfig's `plugins`.
import type * as ts from 'typescript';
import { nameOf } from '../../runtime/keys/print.js';
import { remember } from '../../runtime/maps.js';
import { Compiler, type TypeScript } from '../analysis/compiler.js';
import { DIAGNOSTIC_CODE, diagnosticsOf } from '../diagnostics.js';
import { declarationOf, wrappedFrom } from '../explanations/providers.js';
import { providersAt } from '../explanations/providers-at.js';
import { Results } from '../incremental/results.js';
import { type Options, entryIn, readOptions } from '../options.js';
import { warningsOf } from '../warnings.js';
import { hoverAt } from './editing/hovers.js';
import { missingAtNeeders } from './editing/needers.js';
import { quickFixesFor } from './editing/quick-fixes.js';

const MOST_SHOWN = 8;

const optionsOf = (program: ts.Program): Options => readOptions(entryIn(program.getCompilerOptions())).options;

function allDiagnosticsOf(compiler: Compiler, file: ts.SourceFile): ts.Diagnostic[] {
  const options = optionsOf(compiler.program);
  return [
    ...diagnosticsOf(compiler, file, options),
    ...missingAtNeeders(compiler, file, options),
    ...warningsOf(compiler, file, options),
  ];
}

function decorate(ts: TypeScript, { languageService: service, project }: ts.server.PluginCreateInfo): ts.LanguageService {
  const results = new Results();
  const compilers = new WeakMap<ts.Program, Compiler>();

  /** What `compute` makes of a file. If typekey fails, the editor still gets TypeScript's own answer. */
  function ask<T>(fileName: string, compute: (compiler: Compiler, file: ts.SourceFile) => T): T | undefined {
    const program = service.getProgram();
    const file = program?.getSourceFile(fileName);
    try {
      return (
        file &&
        compute(
          remember(compilers, program!, () => results.attach(new Compiler(ts, program!, optionsOf(program!)))),
          file,
        )
      );
    } catch (error) {
      if (error instanceof ts.OperationCanceledException) throw error;
      project.projectService.logger.info(`typekey: ${(error as Error).stack}`);
      return undefined;
    }
  }

  const spanOf = (node: ts.Node): ts.TextSpan => ({ start: node.getStart(), length: node.getWidth() });

  function bindingsAt(fileName: string, position: number): ts.DefinitionInfoAndBoundSpan | undefined {
    return ask(fileName, (compiler, file) => {
      const found = providersAt(compiler, file, position);
      const places = new Map(
        found?.served.flatMap(({ node }) => wrappedFrom(node).reverse()).map((node) => [declarationOf(compiler, node), node]),
      );
      const definitions = [...places].flatMap(([place, { key }]) => {
        const kinds = { kind: ts.ScriptElementKind.unknown, containerKind: ts.ScriptElementKind.unknown, containerName: '' };
        return place ? [{ ...kinds, fileName: place.getSourceFile().fileName, textSpan: spanOf(place), name: nameOf(key) }] : [];
      });
      return found && { definitions, textSpan: spanOf(found.name) };
    });
  }

  return {
    ...service,
    getSemanticDiagnostics(fileName) {
      const own = ask(fileName, allDiagnosticsOf);
      // A TypeScript that ts-patch has patched may have added them already.
      return [...service.getSemanticDiagnostics(fileName).filter(({ source }) => source !== 'typekey'), ...(own ?? [])];
    },
    getQuickInfoAtPosition(fileName, position, ...rest) {
      const info = service.getQuickInfoAtPosition(fileName, position, ...rest);
      const lines = ask(fileName, (compiler, file) => hoverAt(compiler, file, position));
      if (!info || !lines?.length) return info;
      // A tag's text is Markdown, in which type arguments would pass for HTML.
      const tags = [...new Set(lines)]
        .slice(0, MOST_SHOWN)
        .map((line) => ({ name: 'typekey', text: [{ kind: 'text', text: `\`\` ${line} \`\`` }] }));
      return { ...info, tags: [...(info.tags ?? []), ...tags] };
    },
    getSupportedCodeFixes: (...args) => [...service.getSupportedCodeFixes(...args), String(DIAGNOSTIC_CODE)],
    getCodeFixesAtPosition(fileName, start, end, codes, ...rest) {
      const isHere = (each: ts.Diagnostic): boolean => each.start! <= end && start <= each.start! + each.length!;
      const own = codes.includes(DIAGNOSTIC_CODE)
        ? ask(fileName, (compiler, file) =>
            allDiagnosticsOf(compiler, file)
              .filter(isHere)
              .flatMap((each) => quickFixesFor(compiler, each)),
          )
        : [];
      const distinct = new Map(own?.map((each) => [each.description, each]));
      return [...distinct.values(), ...service.getCodeFixesAtPosition(fileName, start, end, codes, ...rest)];
    },
    // TypeScript's own definition stays first. A rename across projects starts from that one.
    getDefinitionAtPosition(fileName, position, ...rest) {
      const own = service.getDefinitionAtPosition(fileName, position, ...rest);
      const added = bindingsAt(fileName, position)?.definitions;
      return added ? [...(own ?? []), ...added] : own;
    },
    getDefinitionAndBoundSpan(fileName, position) {
      const own = service.getDefinitionAndBoundSpan(fileName, position);
      const added = bindingsAt(fileName, position);
      return added ? { ...added, definitions: [...(own?.definitions ?? []), ...added.definitions!] } : own;
    },
  };
}

/** Called by tsserver. */
export = (modules: { typescript: unknown }): { create(info: any): unknown } => ({
  create: (info: ts.server.PluginCreateInfo) => decorate(modules.typescript as TypeScript, info),
});
