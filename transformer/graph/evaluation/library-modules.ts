// Follows a library's declaration into its compiled JavaScript, where the keys and descriptions are written out.
import type * as ts from 'typescript';
import { FORMAT, body, fill, keys } from '../../../runtime/emitted.js';
import type { Class, ClassDescription } from '../../../runtime/graph/descriptions.js';
import type { Key } from '../../../runtime/keys/key.js';
import { dependsOnTypekey, packageOf } from '../../analysis/identity/packages.js';
import { referencedSource } from '../../analysis/identity/references.js';
import { judgedBy } from '../constraints/judge.js';
import { exportersOf, hasSeveralBuilds } from '../source/library-files.js';
import { libraryOf, reachedFrom, resolveRelative } from '../source/library-program.js';
import { type Imported, exportsIn, importedBy } from '../source/library-syntax.js';
import { apiExport, calling, native } from './api.js';
import { argumentAt, classOptionsOf, dataOf } from './arguments.js';
import { callClosure, callValue } from './calls.js';
import { memberOf } from './containers.js';
import { Closure, type Frame, Real, type Invocation, Members, Native, Unknown, type Value, realOf } from './values.js';

const dataAt = <T>(call: Invocation, index: number): T => dataOf(argumentAt(call, index), call.node) as T;

/** The functions of `typekey/emitted`, speaking to a scenario's catalog in place of the runtime's. */
function emittedExport(name: string, at: ts.Node, { scenario: { dummies, compiler } }: Frame): Value {
  switch (name) {
    case 'fill':
      return calling(fill);
    case 'keys':
      return calling((rows: Parameters<typeof keys>[0]): Key[] => {
        const table = keys(rows);
        for (const key of table) if (key.form === 'class') dummies.mentioned.set(key.head, key);
        return table;
      });
    case 'injectable':
      return native(
        (call) => void dummies.mark(dataAt(call, 0), dataAt(call, 1), classOptionsOf(call.frame, argumentAt(call, 2), call.node)),
      );
    case 'body':
      return native((call) => void body(dataAt(call, 0), dataAt(call, 1)));
    case 'hint':
      return native((call) => {
        const reader = argumentAt(call, 3);
        const load = (): Class<unknown> => realOf(callValue(reader, { ...call, args: [] })) as Class<unknown>;
        const description = dataAt<ClassDescription>(call, 2);
        if (!reader || load())
          dummies.catalog.hints.set(dataAt(call, 0), {
            provides: dataAt(call, 1),
            description,
            load: reader ? load : undefined,
          });
        else return new Unknown(call.node);
        return undefined;
      });
    case 'pick':
      return new Unknown(at, 'a class is picked from a table');
    case 'constrain':
      return native((call) => new Real(judgedBy(compiler, dataAt(call, 0))));
    case 'format':
      return native((call) =>
        dataAt<number>(call, 0) <= FORMAT ? undefined : new Unknown(call.node, 'it is in a later format'),
      );
    default:
      return /^(uses|loads|unloaded|misfits)$/.test(name) ? new Native(() => undefined) : new Unknown(at);
  }
}

function exportOf(frame: Frame, file: ts.SourceFile, name: string, at: ts.Node, seen = new Set([file])): [Value] | undefined {
  const { compiler } = frame;
  const { named, stars } = exportsIn(compiler, file);
  const value = named.get(name);
  if (value) return ['specifier' in value ? readImported(frame, value, file, at) : frame.once(value, () => frame.read(value))];
  if (named.has(name)) return [new Unknown(at, 'it is reassigned')];
  for (const specifier of stars) {
    const inner = compiler.program.getSourceFile(resolveRelative(compiler, specifier, file.fileName) ?? '');
    const found = inner && !seen.has(inner) && exportOf(frame, inner, name, at, seen.add(inner));
    if (found) return found;
  }
  return undefined;
}

const namespaceOf = (frame: Frame, file: ts.SourceFile): Members =>
  new Members((name, at) => (exportOf(frame.of(undefined), file, name, at) ?? [new Unknown(at)])[0]);

function readImported(frame: Frame, { specifier, name }: Imported, from: ts.SourceFile, at: ts.Node): Value {
  const { compiler } = frame;
  const file = compiler.program.getSourceFile(resolveRelative(compiler, specifier, from.fileName) ?? '');
  const module = file
    ? namespaceOf(frame, file)
    : specifier === 'typekey' || specifier === 'typekey/extension'
      ? new Members(apiExport)
      : specifier === 'typekey/emitted'
        ? new Members((member, where) => emittedExport(member, where, frame))
        : new Unknown(at, `it comes from ${specifier}, by way of another library`);
  return name === undefined ? module : memberOf(frame, module, name, at);
}

/** The value of a name that only compiled code has: an import, `exports`, or the function that reads the file's keys. */
export function readCompiledName(frame: Frame, name: ts.Identifier, symbol: ts.Symbol | undefined): [Value] | undefined {
  const { compiler } = frame;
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
  const outermost = frame.of(undefined);
  const all = outermost.once(table, () => {
    const maker = outermost.read(table);
    return maker instanceof Closure ? callClosure(maker, []) : maker;
  });
  return [new Native((call) => memberOf(frame, all, String(dataAt<number>(call, 0)), call.node))];
}

/** Reads what these files tell the runtime as it runs. Gives the first statement that can't be read. */
function readRegistrations(frame: Frame, scripts: readonly string[]): Unknown | undefined {
  const { ts, program } = frame.compiler;
  const isRegistration = (node: ts.Node): node is ts.CallExpression =>
    ts.isCallExpression(node) && /^__tk_*[$\d]*\.(format|injectable|body|hint)$/.test(node.expression.getText());
  const within = (node: ts.Node): ts.CallExpression[] => {
    const found: ts.CallExpression[] = isRegistration(node) ? [node] : [];
    if (!ts.isFunctionLike(node)) ts.forEachChild(node, (child) => void found.push(...within(child)));
    return found;
  };
  for (const call of scripts.flatMap((name) => within(program.getSourceFile(name)!))) {
    const result = frame.once(call, () => frame.read(call));
    if (result instanceof Unknown) return result;
  }
  return undefined;
}

/** What a declaration is in its library, if the project leaves that as it is. */
export function readCompiled(frame: Frame, symbol: ts.Symbol, declaration: ts.Declaration, at: ts.Node): Value {
  const { compiler, scenario } = frame;
  const { fileName } = declaration.getSourceFile();
  const home = packageOf(compiler, fileName);
  const usesTypekey = referencedSource(compiler, fileName) ?? dependsOnTypekey(home);
  if (usesTypekey && hasSeveralBuilds(home)) return new Unknown(at, 'its package has more than one build');
  const isRead = ([script]: [string, unknown]): boolean => !!libraryOf(compiler, home).program.getSourceFile(script);
  const compiled = usesTypekey && exportersOf(compiler, symbol, declaration).find(isRead);
  if (!compiled) return new Unknown(at, 'only its declaration can be seen');

  const [entry, way] = compiled;
  const library = scenario.frameOf(libraryOf(compiler, home));
  const file = library.compiler.program.getSourceFile(entry)!;
  const module = library.once(
    file,
    () => readRegistrations(library, reachedFrom(compiler, [entry])) ?? namespaceOf(library, file),
  );
  const value = way.reduce<Value>((outer, name) => memberOf(library, outer, name, at), module);
  return value instanceof Unknown ? new Unknown(at, `it is compiled code, in which ${value.reason}`) : value;
}
