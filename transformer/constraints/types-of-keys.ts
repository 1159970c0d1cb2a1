// The checker's type for a key that no source may spell out: one that is composed at run time, or comes from compiled code.
import type * as ts from 'typescript';
import type { Key } from '../../runtime/keys/key.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { identityOf } from '../analysis/identity/declarations.js';
import { exportsOf } from '../analysis/identity/exports.js';
import { packageOf } from '../analysis/identity/packages.js';
import { factoriesOf, instantiate, propertyOfType } from '../analysis/internals.js';
import type { Recorded } from '../analysis/reads.js';
import { unlessRefused } from '../analysis/reasons.js';
import { type Assignment, matchTerm } from '../analysis/types/term.js';
import { openTypes, typeOfId } from '../analysis/types/terms.js';
import { symbolOfHead } from './keys.js';

/** The checker's getter for each keyword. */
const KEYWORDS: Readonly<Record<string, string>> = {
  any: 'getAnyType',
  unknown: 'getUnknownType',
  never: 'getNeverType',
  string: 'getStringType',
  number: 'getNumberType',
  bigint: 'getBigIntType',
  boolean: 'getBooleanType',
  symbol: 'getESSymbolType',
  object: 'getNonPrimitiveType',
  true: 'getTrueType',
  false: 'getFalseType',
  null: 'getNullType',
  undefined: 'getUndefinedType',
  void: 'getVoidType',
};

/** The global or exported type that has this id, among the files of the program. */
const exportedSymbol = memoised((compiler, head: string): ts.Symbol | undefined => {
  const { ts, checker, program, reads } = compiler;
  if (!head.includes('#')) return checker.resolveName(head, undefined, ts.SymbolFlags.Type, false);
  reads.note('files');
  const files = program.getSourceFiles().filter((file) => head.startsWith(packageOf(compiler, file.fileName).name || '#'));
  for (const file of files) {
    const module = file.isDeclarationFile ? checker.getSymbolAtLocation(file) : undefined;
    if (module) reads.note(`declarations ${file.fileName}`);
    for (const symbol of module ? exportsOf(compiler, module).keys() : [])
      if (symbol.flags & ts.SymbolFlags.Type && unlessRefused(() => identityOf(compiler, symbol).id) === head) return symbol;
  }
  return undefined;
});

function namedType(compiler: Compiler, { head }: Key, args: readonly ts.Type[]): ts.Type | undefined {
  const { ts, checker } = compiler;
  const symbol = symbolOfHead(compiler, head) ?? exportedSymbol(compiler, head);
  if (!symbol) return undefined;
  const declared = checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType;
  const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
  const parameters = alias
    ? (alias.typeParameters ?? []).map((each) => checker.getTypeAtLocation(each))
    : (declared.localTypeParameters ?? []);
  return parameters.length !== args.length
    ? undefined
    : args.length
      ? instantiate(compiler, declared, parameters, args)
      : declared;
}

/** The type of an inline object that has nothing but properties. */
function objectType(compiler: Compiler, { head }: Key, parts: readonly ts.Type[]): ts.Type | undefined {
  const members = head === '{}' ? [] : /^\{ (.*) \}$/.exec(head)?.[1]!.split('; ');
  const matches = members?.map((each) => /^(?:readonly )?([a-z$][\w$]*)(\?)?: \*$/i.exec(each));
  if (!matches?.every((each) => each !== null)) return undefined;
  const properties = matches.map(
    ([, name, optional], index) => [name!, propertyOfType(compiler, name!, parts[index]!, !!optional)] as const,
  );
  return factoriesOf(compiler).createAnonymousType(undefined, new Map(properties), [], [], []);
}

/** An instance of a type that some source spells with type parameters: `[User, 1]`, from `[T, 1]`. */
function instanceOfOpenType(compiler: Compiler, key: Key): ts.Type | undefined {
  for (const [term, type] of openTypes(compiler).get(key.head) ?? []) {
    const assignment: Assignment<Key> = new Map();
    const args = matchTerm(term, key, assignment) ? typesOf(compiler, [...assignment.values()]) : undefined;
    if (args) return instantiate(compiler, type, [...assignment.keys()] as ts.Type[], args);
  }
  return undefined;
}

function typesOf(compiler: Compiler, keys: readonly Key[]): ts.Type[] | undefined {
  const types = keys.map((each) => typeOfKey(compiler, each));
  return types.every((each) => each !== undefined) ? types : undefined;
}

/** Nothing, if the type can't be rebuilt. That may change once analysis has met more types. */
export function typeOfKey(compiler: Compiler, key: Key): ts.Type | undefined {
  const known = compiler.tableOf<Key, Recorded<ts.Type | undefined> & { readonly met: number }>(typeOfKey);
  const met = compiler.tableOf(typeOfId).size;
  const before = known.get(key);
  if (!before || (!before.value && before.met !== met))
    known.set(key, { ...compiler.reads.record(() => rebuild(compiler, key)), met });
  return compiler.reads.use(known.get(key)!);
}

function rebuild(compiler: Compiler, key: Key): ts.Type | undefined {
  const { id, form, literal } = key;
  const factories = factoriesOf(compiler);
  const known = typeOfId(compiler, id);
  if (key.open || known || key.recursive) return key.open ? undefined : known;
  if (typeof literal === 'string' && id.startsWith('"')) return factories.getStringLiteralType(literal);
  if (typeof literal === 'number' && id === String(literal)) return factories.getNumberLiteralType(literal);
  if (Object.hasOwn(KEYWORDS, id)) return factories[KEYWORDS[id]!]?.();
  const instance = instanceOfOpenType(compiler, key);
  const parts = instance ? undefined : typesOf(compiler, key.parts);
  if (!parts || form === 'intersection') return instance;
  return form === 'union'
    ? factories.getUnionType(parts)
    : form === 'shape'
      ? objectType(compiler, key, parts)
      : namedType(compiler, key, parts);
}
