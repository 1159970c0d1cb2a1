// Has a file under test tell the tracker of each module with `@injectable()` classes that it imports, mocks or unmocks.
import type MagicString from 'magic-string';
import type * as ts from 'typescript';
import type { Compiler, TypeScript } from '../../analysis/compiler.js';
import { importsOf } from '../../analysis/imports.js';
import { namelessEditsOf } from '../../emission/code.js';
import { countLeading } from '../../emission/edits.js';
import { literal } from '../../emission/table.js';
import type { Unit } from '../projects/workspace.js';
import { exportedClasses } from './exported-classes.js';
import { createTracker } from './tracker.js';

/** Code to add: a statement of its own, or a part that goes before or after the expression at `position`. */
type Insertion = readonly [kind: 'statement' | 'before' | 'after', position: number, code: string];

const TRACKER = '__tkMocks';
const MOCKS = /^(vi\.doMock|jest\.(mock|doMock|setMock|unstable_mockModule))$/;
const UNMOCKS = /^(vi\.doUnmock|jest\.(unmock|dontMock|unstable_unmockModule))$/;

/** The classes of a module as code for the tracker, if it has any. */
function classesCode(compiler: Compiler, file: ts.SourceFile, specifier: string): string | undefined {
  const classes = exportedClasses(compiler, file, specifier);
  return classes.length ? `[${classes.map((each) => `[${each.map(literal).join(', ')}]`).join(', ')}]` : undefined;
}

/** The name of what is called: `import`, `require`, or `jest.mock` for `jest.resetModules().mock('./a')`. */
function calleeName(ts: TypeScript, { expression }: ts.CallExpression): string {
  if (!ts.isPropertyAccessExpression(expression)) return ts.isCallExpression(expression) ? '' : expression.getText();
  let subject: ts.Expression = expression.expression;
  while (ts.isCallExpression(subject) && ts.isPropertyAccessExpression(subject.expression))
    subject = subject.expression.expression;
  return ts.isIdentifier(subject) ? `${subject.text}.${expression.name.text}` : '';
}

/** The module that a call names. Vitest also takes `vi.mock(import('./a'))`. */
function specifierOf(ts: TypeScript, { arguments: [first] }: ts.CallExpression): string | undefined {
  const name = first && ts.isCallExpression(first) && calleeName(ts, first) === 'import' ? first.arguments[0] : first;
  return name && ts.isStringLiteralLike(name) ? name.text : undefined;
}

/** Whether Vitest runs the real module for a `vi.mock`. A factory that does not may read variables that are set only later. */
function runsRealModule(ts: TypeScript, { arguments: [, factory] }: ts.CallExpression): boolean {
  return !factory || !ts.isFunctionLike(factory) || factory.parameters.length > 0 || factory.getText().includes('importActual');
}

/** The position after the imports at the top of a file. */
function afterImports(ts: TypeScript, { statements }: ts.SourceFile): number {
  return statements[countLeading(ts, statements) - 1]?.end ?? statements[0]?.getStart() ?? 0;
}

/** Tracks the imports that run: the file's own, and those that typekey adds. */
function forImports({ compiler, file }: Unit): Insertion[] {
  const { ts } = compiler;
  const top = afterImports(ts, file);
  const running = importsOf(compiler, file).flatMap(({ specifier, runs }) => (runs ? [specifier] : []));
  const positions = new Map<string, number>();
  for (const { moduleSpecifier, end } of file.statements.filter(ts.isImportDeclaration))
    if (ts.isStringLiteral(moduleSpecifier) && running.includes(moduleSpecifier.text))
      positions.set(moduleSpecifier.text, Math.max(top, end));
  for (const { specifier } of namelessEditsOf(compiler, file, true)?.imports ?? []) positions.set(specifier, top);

  return [...positions].flatMap(([specifier, position], index): Insertion[] => {
    const classes = classesCode(compiler, file, specifier);
    const name = `${TRACKER}${index}`;
    const code = `;\nimport * as ${name} from ${literal(specifier)};\n${TRACKER}().imported(${name}, ${classes});\n`;
    return classes ? [['statement', position, code]] : [];
  });
}

/** Tracks a call that loads, mocks or unmocks a module. */
function forCall({ compiler, file }: Unit, call: ts.CallExpression): Insertion[] {
  const { ts } = compiler;
  const specifier = specifierOf(ts, call);
  const callee = specifier ? calleeName(ts, call) : '';
  const isKnown = ['import', 'require', 'vi.mock'].includes(callee) || MOCKS.test(callee) || UNMOCKS.test(callee);
  const classes = specifier && isKnown && classesCode(compiler, file, specifier);
  if (!classes) return [];
  const name = literal(specifier);
  const imported = (module: string): string => `${TRACKER}().imported(${module}, ${classes})`;

  if (callee === 'require')
    return [
      ['before', call.getStart(), `${TRACKER}().imported(`],
      ['after', call.end, `, ${classes})`],
    ];
  if (callee === 'import') {
    const onlyNamesModule = ts.isCallExpression(call.parent) && calleeName(ts, call.parent).startsWith('vi.');
    return onlyNamesModule ? [] : [['after', call.end, `.then((module) => ${imported('module')})`]];
  }
  // Vitest runs this after the file's mocks, and ahead of its imports.
  if (callee === 'vi.mock') {
    const code = `\n;await vi.hoisted(async () => { ${imported(`await import(${name})`)}; });\n`;
    return runsRealModule(ts, call) ? [['statement', file.end, code]] : [];
  }

  // As a fourth argument, which the runner ignores, the tracker's call goes along when the statement is hoisted.
  const told = MOCKS.test(callee) ? `mocked(${literal(`${callee}(${name})`)}, ${classes})` : `unmocked(${classes})`;
  const padding = ', void 0'.repeat(Math.max(0, 3 - call.arguments.length));
  const insertions: Insertion[] = [['after', call.arguments.at(-1)!.end, `${padding}, ${TRACKER}().${told}`]];
  // It may be that only a compiled library imports this mock, and a library tracks nothing.
  if (callee === 'jest.mock' && call.arguments.length === 1 && ts.findAncestor(call, ts.isExpressionStatement)?.parent === file)
    insertions.push([
      'statement',
      afterImports(ts, file),
      `;\nif (typeof require === "function") ${imported(`require(${name})`)};\n`,
    ]);
  return insertions;
}

function findInsertions(unit: Unit): Insertion[] {
  const { ts } = unit.compiler;
  const insertions = forImports(unit);
  // With no recursion, as generated code can nest very deep.
  const nodes: ts.Node[] = [unit.file];
  for (const node of nodes) {
    if (ts.isCallExpression(node)) insertions.push(...forCall(unit, node));
    ts.forEachChild(node, (child) => void nodes.push(child));
  }
  return insertions;
}

/** What `addTracking` adds to a file. It depends on other files, so a cache's key must have it. */
export const trackingOf = (unit: Unit): Insertion[] => unit.compiler.keep('tracking', unit.file, () => findInsertions(unit));

/** Adds the tracker's calls to the text of a file, and the tracker itself if there are any. */
export function addTracking(unit: Unit, edited: MagicString): void {
  const insertions = trackingOf(unit);
  for (const [kind, position, code] of insertions) if (kind === 'statement') edited.appendRight(position, code);
  // These keep a part next to its expression, inside whatever other edits have put round it.
  for (const [kind, position, code] of insertions) {
    if (kind === 'before') edited.appendRight(position, code);
    if (kind === 'after') edited.prependLeft(position, code);
  }
  if (insertions.length) edited.append(`\n${createTracker.toString().replace(createTracker.name, TRACKER)}\n`);
}
