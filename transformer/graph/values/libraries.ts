// Follows a library's declaration into its compiled JavaScript, where the keys and descriptions are written out.
import type * as ts from 'typescript';
import { FORMAT, body, fill, keys } from '../../../runtime/emitted.js';
import type { Class, ClassDescription } from '../../../runtime/graph/descriptions.js';
import { EMITTED_ENTRY } from '../../analysis/runtime-package.js';
import { judgedBy } from '../../constraints/judge.js';
import { flatMap } from '../choice.js';
import { exportersOf, isOfLibrary, resolveScript } from '../source/library-files.js';
import { librariesOf, reachedFrom } from '../source/library-program.js';
import { type Imported, exportsIn, importedBy } from '../source/library-syntax.js';
import { callClosure, callValue } from './calls.js';
import { orUnknown } from './descriptions.js';
import { Closure, type Frame, type Invocation, Members, Native, Real, Unknown, type Value, idOf, realOf } from './model.js';
import { memberOf } from './objects.js';
import { apiExport, calling, dataOf } from './rules.js';

/** A function of `typekey/emitted`. `data` gives an argument as the runtime would have it. */
const emitted = (call: (data: <T>(index: number) => T, invocation: Invocation) => Value): Native =>
  new Native((invocation) =>
    orUnknown(invocation.node, () =>
      call(<T>(index: number) => dataOf(invocation.args[index]?.(), invocation.node) as T, invocation),
    ),
  );

/** They speak to the check's own catalog, in place of the runtime's. */
const EMITTED: Readonly<Record<string, Native>> = {
  fill: calling(fill),
  keys: new Native((call) =>
    calling((rows: Parameters<typeof keys>[0]) =>
      keys(rows).map((key) => (call.frame.reader.classes.mentioned.set(key.head, key), key)),
    ).call(call),
  ),
  injectable: emitted(
    (data, { frame, node, args }) => void frame.reader.classes.mark(frame, data(0), data(1), args[2]?.(), node),
  ),
  body: emitted((data) => void body(data(0), data(1))),
  hint: emitted((data, call) => {
    const reader = call.args[3]?.();
    const load = (): Class<unknown> => realOf(callValue(reader, { ...call, args: [] })) as Class<unknown>;
    if (reader && !load()) return new Unknown(call.node, 'library');
    call.frame.reader.classes.catalog.hints.set(data(0), {
      provides: data(1),
      description: data<ClassDescription>(2),
      load: reader ? load : undefined,
    });
    return undefined;
  }),
  constrain: emitted((data, { frame }) => Real.of(judgedBy(frame.reader.project, data(0)))),
  format: emitted((data, { node }) => (data<number>(0) <= FORMAT ? undefined : new Unknown(node, 'library'))),
};

function exportOf(frame: Frame, file: ts.SourceFile, name: string, at: ts.Node, seen = new Set([file])): [Value] | undefined {
  const { named, stars } = exportsIn(frame.compiler, file);
  const value = named.get(name);
  if (value) return ['specifier' in value ? readImported(frame, value, file, at) : frame.read(value)];
  if (named.has(name)) return [new Unknown(at, 'updated')];
  for (const specifier of stars) {
    const inner = importedFile(frame, specifier, file);
    const found = inner && !seen.has(inner) && exportOf(frame, inner, name, at, seen.add(inner));
    if (found) return found;
  }
  return undefined;
}

const importedFile = ({ compiler, reader }: Frame, specifier: string, from: ts.SourceFile): ts.SourceFile | undefined =>
  compiler.program.getSourceFile(resolveScript(reader.project, specifier, from.fileName) ?? '');

const namespaceOf = ({ root }: Frame, file: ts.SourceFile): Members =>
  new Members((name, at) => (exportOf(root, file, name, at) ?? [new Unknown(at, 'library')])[0]);

function readImported(frame: Frame, { specifier, name }: Imported, from: ts.SourceFile, at: ts.Node): Value {
  const moduleOf = (): Value => {
    if (EMITTED_ENTRY.test(specifier))
      return new Members((own, where) => (Object.hasOwn(EMITTED, own) ? EMITTED[own] : new Unknown(where, 'library')));
    if (/^typekey(-runtime)?(\/|$)/.test(specifier)) return new Members(apiExport);
    const file = importedFile(frame, specifier, from);
    return file ? namespaceOf(frame, file) : new Unknown(at, 'declared');
  };
  const module = frame.root.once(at, moduleOf, 'module', `${from.fileName} ${specifier}`);
  return name === undefined ? module : memberOf(frame, module, name, at);
}

/** The value of a name that only compiled code has: an import, `exports`, or the function that reads the file's keys. */
export function readCompiledName(frame: Frame, name: ts.Identifier, symbol: ts.Symbol | undefined): [Value] | undefined {
  const { compiler, root } = frame;
  const { ts } = compiler;
  const file = name.getSourceFile();
  const declaration = symbol?.declarations?.[0];
  if (!declaration) return name.text === 'exports' ? [namespaceOf(frame, file)] : undefined;
  const local =
    ts.isExportSpecifier(declaration) && compiler.program.getTypeChecker().getExportSpecifierLocalTargetSymbol(declaration);
  const imported = importedBy(compiler, local ? local.declarations?.[0] : declaration);
  if (imported) return [readImported(frame, imported, file, name)];

  // A bundler numbers the names that several files share, so the table is found through the reader's own call of it.
  const findTable = (node: ts.Node): ts.Expression | undefined =>
    ts.isCallExpression(node) ? node.expression : ts.forEachChild(node, findTable);
  const table = /^__tk_*Key[$\d]*$/.test(name.text) && ts.isFunctionDeclaration(declaration) && findTable(declaration);
  if (!table) return undefined;
  const all = root.once(
    table,
    () => flatMap(root.read(table), (maker) => (maker instanceof Closure ? callClosure(maker, []) : maker)),
    'table',
  );
  return [new Native(({ args, node }) => memberOf(frame, all, idOf(args[0]!()), node))];
}

/** Reads what a file tells the runtime as it runs. Gives the first statement that can't be read. */
function readRegistrations(root: Frame, file: ts.SourceFile): Unknown | undefined {
  const { ts } = root.compiler;
  const within = (node: ts.Node): Unknown | undefined => {
    const isRegistration =
      ts.isCallExpression(node) && /^__tk_*[$\d]*\.(format|injectable|body|hint)$/.test(node.expression.getText());
    const result = isRegistration ? root.read(node) : undefined;
    return result instanceof Unknown ? result : ts.isFunctionLike(node) ? undefined : ts.forEachChild(node, within);
  };
  const isMinified = EMITTED_ENTRY.test(file.text) && !file.text.includes('__tk');
  return isMinified ? new Unknown(file) : root.once(file, () => within(file));
}

/** The value of a constant, a function or a class that a declaration file declares. `root` is the project's. */
export function readPublished(root: Frame, symbol: ts.Symbol, declaration: ts.Declaration, at: ts.Node): Value {
  const { compiler, reader } = root;
  const read = (): Value => {
    if (!isOfLibrary(compiler, declaration.getSourceFile().fileName)) return new Unknown(at, 'declared');
    const library = reader.rootOf(librariesOf(compiler));
    const fileOf = (script: string): ts.SourceFile | undefined => library.compiler.program.getSourceFile(script);
    const [entry, way] = exportersOf(compiler, symbol, declaration).find(([script]) => fileOf(script)) ?? [];
    if (!entry || reachedFrom(compiler, [entry]).some((script) => readRegistrations(library, fileOf(script)!)))
      return new Unknown(at, 'library');
    const value = way!.reduce<Value>((outer, name) => memberOf(library, outer, name, at), namespaceOf(library, fileOf(entry)!));
    return flatMap(value, (each) =>
      each instanceof Unknown ? new Unknown(at, each.reason === 'run-time' ? 'library' : each.reason) : each,
    );
  };
  return root.once(at, read, 'published', symbol);
}
