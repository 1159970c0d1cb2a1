// Ways to look at what the transformer makes of a project, beside running it.
import * as path from 'node:path';
import ts from 'typescript';
import { Compiler } from '../../dist/transformer/analysis/compiler.js';
import { Refusal } from '../../dist/transformer/analysis/reasons.js';
import { makeTerm, mapVariables } from '../../dist/transformer/analysis/types/term.js';
import { termOf } from '../../dist/transformer/analysis/types/terms.js';
import { type Files, PLUGIN, Project } from './project';

/** These tests are about keys, and some wire things wrongly on purpose. */
export const UNCHECKED = { plugins: [{ ...PLUGIN, checkGraph: false }] };

export const project = (files: Files, options: object = {}) => new Project(files, { ...UNCHECKED, ...options });

/** Each of typekey's errors, as the text of the node that it is on, and the message. */
export function errorsOf(program: ts.Program, file?: string): [node: string, message: string][] {
  return program
    .getSemanticDiagnostics(file ? program.getSourceFile(file) : undefined)
    .filter(({ source }) => source === 'typekey')
    .map(({ file, start, length, messageText }) => [
      file!.text.slice(start, start! + length!),
      ts.flattenDiagnosticMessageText(messageText, '\n'),
    ]);
}

const VARIABLE = makeTerm({ form: 'variable', head: '?0', name: 'T' }, []);

/** The id of a type, with `?0` for each type parameter; or `!` and the reason, if it has none. */
export function idOrReason(compiler: Compiler, type: ts.Type): string {
  try {
    return mapVariables(termOf(compiler, type), () => VARIABLE).id;
  } catch (error) {
    if (error instanceof Refusal) return `!${error.reason.kind}`;
    throw error;
  }
}

/** The types of a file's top-level aliases, by name. */
export function aliasesIn(program: ts.Program, fileName: string, backwards = false): Map<string, ts.Type> {
  const checker = program.getTypeChecker();
  const aliases = program.getSourceFile(fileName.split(path.sep).join('/'))!.statements.filter(ts.isTypeAliasDeclaration);
  return new Map(
    (backwards ? aliases.reverse() : aliases).map(({ name, type }) => [name.text, checker.getTypeFromTypeNode(type)]),
  );
}

/** Code that prints one line for each case: its name, and what its body returns or throws. */
export const casesCode = (cases: Record<string, readonly [body: string, ...unknown[]]>) =>
  Object.entries(cases)
    .map(
      ([name, [body]]) => `
        try { console.log(${JSON.stringify(`${name}: `)} + String((() => { ${body}\n})())); }
        catch (error: any) { console.log(${JSON.stringify(`${name}: throws `)} + (error.problems?.[0].code ?? error)); }`,
    )
    .join('\n');

/** Declares a test for each case. `run` compiles and runs them all as one program. */
export function testCases(cases: Record<string, readonly [body: string, expected: string]>, run: (code: string) => string[]) {
  let lines: string[];
  beforeAll(() => void (lines = run(casesCode(cases))));
  test.each(Object.keys(cases))('%s', (name) => {
    expect(lines.find((line) => line.startsWith(`${name}: `))?.slice(name.length + 2)).toBe(cases[name][1]);
  });
}

export { Compiler };
