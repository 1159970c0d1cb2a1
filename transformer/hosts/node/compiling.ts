// What typekey/register asks of the compiler. A run that finds everything in the cache never loads this.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { slashed } from '../../analysis/identity/packages.js';
import { digest } from '../../incremental/digest.js';
import { isDeclaration } from '../file-names.js';
import type { Workspace } from '../projects/workspace.js';
import { type Source, transpile } from '../transpile.js';
import { loadTypeScript } from '../typescript.js';

/** What a file's JavaScript depends on. */
export interface Facts {
  /** Changes whenever that JavaScript would. */
  readonly fingerprint: string;
  readonly isInProject: boolean;
  readonly hasEdits: boolean;
  /** Whether it has what only an ES module can: `import.meta`, or an `await` outside any function. */
  readonly needsModule: boolean;
  /** The folders that `discover` has searched. */
  readonly searched: readonly string[];
}

function sourceOf(workspace: Workspace, fileName: string): Omit<Source, 'format'> {
  const text = workspace.searched.hostOn(loadTypeScript(path.dirname(fileName)).sys).readFile(slashed(fileName))!;
  const unit = workspace.unitOf(fileName, text);
  return { fileName, text, unit, options: unit?.compiler.options ?? workspace.nearestOptions(fileName) };
}

function needsModule({ fileName, text, unit }: Omit<Source, 'format'>): boolean {
  if (!/\b(meta|await)\b/.test(text)) return false;
  const ts = unit?.compiler.ts ?? loadTypeScript(path.dirname(fileName));
  // With no recursion, as generated code can nest very deep.
  const nodes: [node: ts.Node, isOutermost: boolean][] = [
    [unit?.file ?? ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest), true],
  ];
  for (const [node, isOutermost] of nodes) {
    const awaits =
      ts.isAwaitExpression(node) ||
      (ts.isForOfStatement(node) && !!node.awaitModifier) ||
      (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === (ts.NodeFlags.AwaitUsing as number));
    if ((awaits && isOutermost) || (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword)) return true;
    node.forEachChild((child) => void nodes.push([child, isOutermost && !ts.isFunctionLike(node)]));
  }
  return false;
}

/** Throws the file's errors. */
export function factsOf(workspace: Workspace, fileName: string): Facts {
  const source = sourceOf(workspace, fileName);
  const { text, unit, options } = source;
  return {
    fingerprint: digest([text, unit?.fingerprint ?? options]),
    isInProject: !!unit,
    hasEdits: !!unit?.hasEdits,
    needsModule: needsModule(source),
    searched: unit?.project.searched ?? [],
  };
}

export const compile = (workspace: Workspace, fileName: string, format: Source['format']): string =>
  transpile({ ...sourceOf(workspace, fileName), format });

/** The file that an import in a source stands for: `./a.js`, `./a` and `paths` aliases, as the compiler reads them. */
export function resolveAsCompiler(
  workspace: Workspace,
  specifier: string,
  from: string,
  conditions: readonly string[],
): string | undefined {
  const ts = loadTypeScript(path.dirname(from));
  const own = workspace.unitOf(from)?.compiler.options ?? { module: ts.ModuleKind.Node16, ...workspace.nearestOptions(from) };
  const options = { ...own, customConditions: [...(own.customConditions ?? []), ...conditions] };
  const host = { ...ts.sys, ...workspace.searched.hostOn(ts.sys) };
  const resolveAs = (mode?: ts.ResolutionMode): ts.ResolvedModuleFull | undefined =>
    ts.resolveModuleName(specifier, from, options, host, undefined, undefined, mode).resolvedModule;
  const found = resolveAs(conditions.includes('import') ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS) ?? resolveAs();
  return found && !found.isExternalLibraryImport && !isDeclaration(found.resolvedFileName)
    ? path.resolve(found.resolvedFileName)
    : undefined;
}

/** The names that a source exports. */
export function exportedNames(workspace: Workspace, fileName: string): string[] | undefined {
  const unit = workspace.unitOf(fileName);
  const module = unit?.compiler.checker.getSymbolAtLocation(unit.file);
  const checker = unit?.compiler.checker;
  return module && checker!.getPropertiesOfType(checker!.getTypeOfSymbol(module)).map(({ name }) => name);
}
