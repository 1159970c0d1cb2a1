// The key of every type that lib.dom, @types/node, rxjs and zod export.
import * as fs from 'node:fs';
import * as path from 'node:path';
import ts from 'typescript';
import { Compiler, idOrReason, project } from '../support/compiling';
import { ROOT } from '../support/project';

const PACKAGES = ['@types/node', 'undici-types', 'rxjs', 'zod'];
const MODULES = [
  'rxjs',
  'rxjs/ajax',
  'rxjs/operators',
  'rxjs/testing',
  'rxjs/webSocket',
  'zod',
  'zod/mini',
  'zod/v3',
  'zod/v4/core',
];

/** A build in a folder of its own, with its own copy of each package's declarations. */
function build(backwards: boolean) {
  const ordered = <T>(items: readonly T[]) => (backwards ? [...items].reverse() : items);
  const imports = ordered(MODULES).map((name) => `import '${name}';`);
  const subject = project(
    { 'src/main.ts': imports.join('\n'), 'src/console.d.ts': '' },
    { lib: ['ES2022', 'DOM'], types: ['node'] },
  );
  for (const name of PACKAGES) {
    const from = path.join(ROOT, 'node_modules', name);
    const filter = (file: string) => /(\.d\.[cm]?ts|package\.json)$/.test(file) || !/\.(\w?[jt]s|map|md)$/.test(file);
    if (backwards) fs.cpSync(from, subject.path(`node_modules/${name}`), { recursive: true, filter });
    else subject.link(name);
  }
  const program = subject.program();
  const checker = program.getTypeChecker();
  const compiler = new Compiler(ts, program);
  const main = program
    .getSourceFiles()
    .find(({ fileName }) => fileName.endsWith('/src/main.ts') && !fileName.includes('node_modules'))!;

  const symbols = new Map<string, ts.Symbol>();
  const seen = new Set<ts.Symbol>();
  const add = (prefix: string, members: readonly ts.Symbol[]) => {
    for (const member of [...members].sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const symbol = member.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(member) : member;
      if (seen.has(symbol) || member.name.startsWith('"') || member.name === 'globalThis') continue;
      seen.add(symbol);
      if (symbol.flags & ts.SymbolFlags.Type) symbols.set(prefix + member.name, symbol);
      if (symbol.flags & ts.SymbolFlags.Module) add(`${prefix}${member.name}.`, checker.getExportsOfModule(symbol));
    }
  };
  const membersOf = (module: ts.Symbol) => [
    ...checker.getExportsOfModule(module),
    ...(module.exports!.has('export=' as ts.__String) ? [module.exports!.get('export=' as ts.__String)!] : []),
  ];
  const globals = checker.getSymbolsInScope(main, ts.SymbolFlags.Type | ts.SymbolFlags.Module);
  const isFrom = (pattern: RegExp) => (symbol: ts.Symbol) =>
    symbol.declarations?.some((each) => pattern.test(each.getSourceFile().fileName));
  add('lib.dom ', globals.filter(isFrom(/lib\.dom\.d\.ts$/)));
  add('@types/node ', globals.filter(isFrom(/@types\/node\//)));
  for (const module of checker.getAmbientModules().sort((a, b) => (a.name < b.name ? -1 : 1)))
    add(`@types/node ${module.name}.`, membersOf(module));
  for (const name of MODULES) {
    const { moduleSpecifier } = main.statements
      .filter(ts.isImportDeclaration)
      .find((each) => each.moduleSpecifier.getText() === `'${name}'`)!;
    add(`${name.split('/')[0]} ${name}.`, membersOf(checker.getSymbolAtLocation(moduleSpecifier)!));
  }

  const entries = ordered([...symbols]).map(([name, symbol]) => {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    return [name, { symbol, type, id: idOrReason(compiler, type) }] as const;
  });
  return { checker, types: new Map(entries) };
}

let first: ReturnType<typeof build>;
beforeAll(() => void (first = build(false)));

test('nearly all have a key, and the rest are generic types that the checker must compute', () => {
  const counts: Record<string, Record<string, number>> = {};
  for (const [name, { id }] of first.types) {
    const own = (counts[name.split(' ')[0]] ??= {});
    const outcome = id.startsWith('!') ? id : 'keys';
    own[outcome] = (own[outcome] ?? 0) + 1;
  }
  expect(Object.keys(counts)).toEqual(['lib.dom', '@types/node', 'rxjs', 'zod']);
  for (const { keys } of Object.values(counts)) expect(keys).toBeGreaterThan(50);
  const isGeneric = ({ declarations }: ts.Symbol) =>
    declarations!.some((each) => ts.isTypeAliasDeclaration(each) && each.typeParameters);
  const refused = [...first.types].filter(([, { id, symbol }]) => id.startsWith('!') && !isGeneric(symbol));
  expect(refused.map(([name, { id }]) => `${name} ${id}`)).toEqual([]);
});

test('no two different types have one id', () => {
  const { checker, types } = first;
  const owners = new Map<string, [string, ts.Type]>();
  const isNominal = (type: ts.Type) =>
    !!(type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum));
  const clashes = [...types].flatMap(([name, { id, type }]) => {
    if (id.startsWith('!') || id.includes('?0')) return [];
    if (!owners.has(id)) owners.set(id, [name, type]);
    const [owner, other] = owners.get(id)!;
    const same = isNominal(type) ? type.symbol === other.symbol : true;
    return same && checker.isTypeAssignableTo(type, other) && checker.isTypeAssignableTo(other, type) ? [] : [[owner, name, id]];
  });
  expect(clashes).toEqual([]);
});

test('no two generic declarations have one id', () => {
  const generic = [...first.types.values()].filter(({ id, symbol, type }) => id.includes('?0') && type.symbol === symbol);
  expect(generic.length).toBeGreaterThan(100);
  expect(new Set(generic.map(({ id }) => id)).size).toBe(generic.length);
});

test('ids name the package, the entry and the public name', () => {
  const ids = new Set([...first.types.values()].map(({ id }) => id));
  const expected = [
    'HTMLElement',
    'NodeJS.Process',
    'node/net#Socket',
    'node/dgram#Socket',
    'rxjs#Subject<?0>',
    'rxjs/ajax#AjaxError',
  ];
  expect(expected.filter((id) => !ids.has(id))).toEqual([]);
  expect([...ids].filter((id) => /node_modules|node:/.test(id))).toEqual([]);
});

test('a second build, in another folder and another order, gives the same ids', () => {
  const second = build(true).types;
  expect(second.size).toBe(first.types.size);
  const changed = [...first.types].filter(([name, { id }]) => second.get(name)?.id !== id);
  expect(changed.map(([name, { id }]) => [name, id, second.get(name)?.id])).toEqual([]);
});
