// The id of a declaration. Compiled code holds these ids, so the rules here may never change: see docs/format.md.
import type * as ts from 'typescript';
import { append } from '../../../runtime/maps.js';
import { type Compiler, keptFor, memoised } from '../compiler.js';
import { boundSymbol } from '../internals.js';
import { refuse } from '../reasons.js';
import { locate, modulePath, withoutExtension } from './entries.js';
import { exportsOf, publicNameOf, qualifiedName } from './exports.js';
import { ownPackage, packageOf, relativePath } from './packages.js';

export interface Identity {
  readonly id: string;
  /** What a key of it is called. */
  readonly name: string;
}

/** Percent-encodes whatever could be mistaken for the punctuation of an id. */
const escape = (text: string): string =>
  text.replace(/[^\p{ID_Continue}$./@-]/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join(''),
  );

/** File systems differ in how they compose accents. Identifiers that differ so are different identifiers. */
const escapePath = (text: string): string => escape(text.normalize('NFC'));

const mentionsKeyTag = memoised((_compiler, file: ts.SourceFile) => file.text.includes('@key'));

/** What holds a declaration's comments and modifiers: for a lone variable, or the class that is its value, the statement. */
function statementOf({ ts }: Compiler, declaration: ts.Node): ts.Node {
  const variable = ts.isClassExpression(declaration) ? declaration.parent : declaration;
  const list = ts.isVariableDeclaration(variable) ? variable.parent : undefined;
  return list && ts.isVariableDeclarationList(list) && list.declarations.length === 1 && ts.isVariableStatement(list.parent)
    ? list.parent
    : declaration;
}

/** The id that a `@key` comment gives. `tsc` does not parse doc comments, so this reads their text. */
function writtenId(compiler: Compiler, declaration: ts.Node): string | undefined {
  const file = declaration.getSourceFile();
  if (!mentionsKeyTag(compiler, file)) return undefined;
  const { pos } = statementOf(compiler, declaration);
  const comments = [
    ...(compiler.ts.getTrailingCommentRanges(file.text, pos) ?? []),
    ...(compiler.ts.getLeadingCommentRanges(file.text, pos) ?? []),
  ];
  const doc = comments
    .map(({ pos, end }) => file.text.slice(pos, end))
    .filter((text) => text.startsWith('/**'))
    .at(-1);
  return doc?.slice(0, -2).match(/(?:^\/\*\*|\s)@key[ \t]+(\S+)/)?.[1];
}

/** Whether a declaration is within a function or a block, where no other file can name it. */
export function isLocal({ ts }: Compiler, declaration: ts.Node): boolean {
  const repeats = (node: ts.Node): boolean =>
    ts.isFunctionLike(node) || ts.isBlock(node) || ts.isCaseBlock(node) || ts.isIterationStatement(node, false);
  return !!ts.findAncestor(
    declaration.parent,
    (node) => repeats(node) || (ts.isPropertyDeclaration(node) && ts.isClassExpression(declaration)),
  );
}

/** The `declare module 'x'` or `declare global` around a declaration. */
function ambientAround({ ts }: Compiler, declaration: ts.Node): ts.ModuleDeclaration | undefined {
  const isAmbient = (node: ts.Node): node is ts.ModuleDeclaration =>
    ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || !!(node.flags & ts.NodeFlags.GlobalAugmentation));
  return ts.findAncestor(declaration, isAmbient);
}

/** Whether code outside the enclosing function, block or namespace body could name a declaration. */
function isReachable(compiler: Compiler, declaration: ts.Node): boolean {
  const { ts } = compiler;
  if (
    isLocal(compiler, declaration) ||
    (ts.isClassExpression(declaration) && (!!declaration.name || !ts.isVariableDeclaration(declaration.parent)))
  )
    return false;
  if (ts.isTypeLiteralNode(declaration.parent) || (ts.isClassElement(declaration) && ts.isClassExpression(declaration.parent)))
    return false;
  // Each block of a namespace may declare the same name anew, unless it exports it.
  const hides = (node: ts.Node): boolean => {
    const holder = ts.isVariableDeclaration(node) ? node.parent.parent : node;
    const flags = ts.isVariableStatement(node) ? ts.ModifierFlags.Export : ts.getCombinedModifierFlags(node as ts.Declaration);
    return !!holder.parent && ts.isModuleBlock(holder.parent) && !(flags & ts.ModifierFlags.Export);
  };
  const declared = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) && !!(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient);
  return (
    declaration.getSourceFile().isDeclarationFile ||
    !!ts.findAncestor(declaration, declared) ||
    !ts.findAncestor(declaration, hides)
  );
}

/** Variables and properties have ids only as unique symbols. They are counted apart, so that a new one renumbers no type. */
const isValue = ({ ts }: Compiler, node: ts.Node): boolean =>
  ts.isVariableDeclaration(node) || ts.isPropertySignature(node) || ts.isPropertyDeclaration(node);

/** For each qualified name in a file, the symbols of that name that only their own surroundings can name, in order. */
const unreachablesIn = memoised((compiler, file: ts.SourceFile): Map<string, (ts.Symbol | undefined)[]> => {
  const { ts } = compiler;
  const symbols = new Map<string, (ts.Symbol | undefined)[]>();
  const visit = (node: ts.Node): void => {
    const declares =
      ts.isClassLike(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node) ||
      ts.isEnumDeclaration(node) ||
      ts.isModuleDeclaration(node) ||
      isValue(compiler, node);
    if (declares && !isReachable(compiler, node)) {
      const name = `${isValue(compiler, node)} ${qualifiedName(ts, node).join('.')}`;
      if (!symbols.get(name)?.includes(boundSymbol(node))) append(symbols, name, boundSymbol(node));
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return symbols;
});

/** The start of the id of what a file declares and its package does not export. */
function placeOf(compiler: Compiler, file: ts.SourceFile, name: string): string {
  const { home } = locate(compiler, file.fileName).view;
  const own = ownPackage(compiler);
  if (!home.name && home !== own) refuse({ kind: 'nameless-package', type: name, folder: relativePath(own.folder, home.folder) });
  return `${escape(home.name)}:${escapePath(modulePath(compiler, file.fileName))}`;
}

/** The id of something within `declare module 'x'`, or of that module. */
function ambientIdentity(
  compiler: Compiler,
  symbol: ts.Symbol,
  ambient: ts.ModuleDeclaration,
  names: readonly string[],
): [place: string, way: readonly string[]] {
  const module = compiler.checker.getSymbolAtLocation(ambient.name);
  const augmented = module?.declarations?.find(compiler.ts.isSourceFile);
  if (augmented) return [placeOf(compiler, augmented, names.join('.')), names];
  const inNode = module?.declarations?.some((each) => packageOf(compiler, each.getSourceFile().fileName).name === 'node');
  const place = escape((inNode ? 'node/' : '') + ambient.name.text.replace(/^node:/, ''));
  const way = module && exportsOf(compiler, module).get(symbol);
  return way ? [place, way] : [`${place}:`, names];
}

/** Of a merged symbol's declarations, the one that counts, whatever order the files were read in. */
function principal(compiler: Compiler, declarations: readonly ts.Declaration[]): ts.Declaration {
  const { ts } = compiler;
  const rank = (each: ts.Declaration): number =>
    (ambientAround(compiler, each) ? 2 : 0) +
    (ts.isModuleDeclaration(each) || ts.isVariableDeclaration(each) || ts.isFunctionDeclaration(each) ? 1 : 0);
  return declarations.reduce((best, each) => (rank(each) < rank(best) ? each : best));
}

function findIdentity(compiler: Compiler, symbol: ts.Symbol): Identity {
  const { ts } = compiler;
  // `globalThis` has no declaration.
  if (!symbol.declarations?.length) return { id: escape(symbol.name), name: symbol.name };
  const declaration = principal(compiler, symbol.declarations);
  const file = declaration.getSourceFile();
  if (ts.isSourceFile(declaration))
    return { id: placeOf(compiler, file, 'a module'), name: `import("${modulePath(compiler, file.fileName)}")` };

  const names = qualifiedName(ts, declaration);
  const at = (place: string, way: readonly string[], suffix = ''): Identity => {
    const name = way.at(-1) === 'default' ? names.at(-1)! : way.at(-1)!;
    return { id: `${place && `${place}#`}${way.map(escape).join('.')}${suffix}`, name };
  };

  // A variable beside a type of its name, as in `const User = schema(); type User = {…}`, does not speak for the type.
  const [written] = symbol.declarations
    .filter((each) => each === declaration || !ts.isVariableDeclaration(each))
    .flatMap((each) => writtenId(compiler, each) ?? [])
    .sort();
  if (written) return { id: escape(written), name: names.at(-1)! };

  if (!isReachable(compiler, declaration)) {
    const peers = unreachablesIn(compiler, file).get(`${isValue(compiler, declaration)} ${names.join('.')}`) ?? [];
    const exported =
      ts.isClassExpression(declaration) && ts.isExportAssignment(declaration.parent)
        ? publicNameOf(compiler, declaration)
        : undefined;
    if (!exported) return at(placeOf(compiler, file, names.join('.')), names, `~${peers.indexOf(boundSymbol(declaration)) + 1}`);
  }
  const ambient = ambientAround(compiler, declaration);
  if (ambient ? !ts.isStringLiteral(ambient.name) : !ts.isExternalModule(file) && !/\.c?js$/.test(file.fileName))
    return at('', names);
  if (ambient) return at(...ambientIdentity(compiler, symbol, ambient, names));

  const place = placeOf(compiler, file, names.join('.'));
  const exported = publicNameOf(compiler, declaration);
  // `const A = class {}` can stand beside `interface A`.
  const suffix = ts.isClassExpression(declaration) && ts.isVariableDeclaration(declaration.parent) ? '~0' : '';
  if (exported)
    return at(
      escapePath((locate(compiler, file.fileName).view.home.name || '.') + withoutExtension(exported.entry.subpath)),
      exported.way,
      suffix,
    );
  return at(place, names, suffix);
}

export const identityOf = memoised((compiler, symbol: ts.Symbol): Identity => {
  const [only, other] = symbol.declarations ?? [];
  const find = (): Identity => findIdentity(compiler, symbol);
  return only && !other && boundSymbol(only) === symbol ? keptFor(compiler, 'identity', only, find) : find();
});
