// How a file writes its keys, where other files may write the same key and mean another thing.
import type * as ts from 'typescript';
import { declaresType, isStructural, meaningOf, partsOfNode, termAt } from './aliases.js';
import { type Compiler, apartFromLines, memoised } from './compiler.js';
import { analyseFile } from './file.js';
import { ownPackage, packageOf } from './identity/packages.js';
import { patternsOfFile } from './patterns.js';
import type { Pattern } from './results.js';
import { aliasNamedBy, referent } from './symbols.js';
import { type Term, isNullishTerm, membersOfTerm, termsWithin } from './types/term.js';

/** Where a node starts. */
export type Position = readonly [fileName: string, start: number];

export interface Spelling {
  /** An alias of a structural type; an indexed type that comes to a primitive; or a type whose id another declaration may have. */
  readonly kind: 'alias' | 'indexed' | 'declaration';
  /** The same for two spellings that come to one key. */
  readonly key: string;
  /** The same for two that mean one thing. */
  readonly meaning: string;
  /** The name of the alias that defines it, or else its text. */
  readonly name: string;
  /** Whether it lies in a `Named` or a `Qualified`, which tells it from others. */
  readonly isQualified: boolean;
  readonly at: Position;
  /** What it names. */
  readonly declaredAt: Position;
}

export interface Spellings {
  readonly written: readonly Spelling[];
  /** The ids of the structural types in the file's keys. */
  readonly structural: readonly string[];
}

const HOLDERS = /^(typekey#(Provider|Key)|Promise|(Readonly)?(Array|Set))$/;

/** The key that a dependency is about: `T`, for `Provider<T> | undefined` or `T[]`. */
function subjectOf(term: Term): Term {
  const [only, ...others] = membersOfTerm(term).filter((each) => !isNullishTerm(each));
  return !only || others.length ? term : HOLDERS.test(only.head) && !only.recursive ? subjectOf(only.parts[0]!) : only;
}

type Found = Pick<Spelling, 'kind' | 'key' | 'meaning' | 'name'> & { readonly declaration: ts.Node };

function spellingAt(compiler: Compiler, node: ts.TypeNode, whole: Term): Found | undefined {
  const { ts, program } = compiler;
  const placeOf = (declaration: ts.Declaration): string =>
    `${declaration.getSourceFile().fileName} ${ts.getNameOfDeclaration(declaration)?.getText()}`;
  const alias = aliasNamedBy(compiler, node);
  const [id, root] = (alias && meaningOf(compiler, alias)) ?? [];
  if (root) return { kind: 'alias', key: id!, meaning: placeOf(root), name: root.name.text, declaration: root };

  if (ts.isIndexedAccessTypeNode(node)) {
    const [term, object, index] = [node, node.objectType, node.indexType].map((each) => termAt(compiler, each));
    const primitive = term && subjectOf(term);
    const key = `${primitive?.id} in ${subjectOf(whole).id}`;
    if (primitive?.form === 'primitive' && object && index && !index.open)
      return { kind: 'indexed', key, meaning: `${object.id}[${index.id}]`, name: node.getText(), declaration: node };
  }

  const declaration = ts.isTypeReferenceNode(node) && !alias ? referent(compiler, node.typeName)?.declarations?.[0] : undefined;
  const file = declaration?.getSourceFile();
  const term = file && !program.isSourceFileDefaultLibrary(file) ? termAt(compiler, node) : undefined;
  if (term?.form !== 'class' && term?.form !== 'type') return undefined;
  // The project's own types have ids of their own, unless a comment gives one.
  const home = packageOf(compiler, file!.fileName);
  if (home === ownPackage(compiler) ? term.head.includes('#') : home.name === 'typekey') return undefined;
  const meaning =
    home === ownPackage(compiler)
      ? placeOf(declaration!)
      : `${home.name} ${JSON.stringify(home.manifest['version'] ?? home.folder)}`;
  return { kind: 'declaration', key: term.head, meaning, name: term.name, declaration: declaration! };
}

const positionOf = (node: ts.Node): Position => [node.getSourceFile().fileName, node.getStart()];

function spellingsWithin(compiler: Compiler, { node: start, term }: Pattern): Spelling[] {
  const { ts } = compiler;
  const spellings: Spelling[] = [];
  // Each node, with the place in the key that leads to it through aliases, and whether it is qualified.
  const nodes = new Map<ts.Node, [at: ts.Node, isQualified: boolean]>(start && [[start, [start, false]]]);
  for (const [node, [at, isQualified]] of nodes) {
    const { declaration, ...found } = (ts.isTypeNode(node) && spellingAt(compiler, node, term)) || {};
    if (declaration)
      spellings.push({ ...(found as Found), isQualified, at: positionOf(at), declaredAt: positionOf(declaration) });
    // What an alias or an indexed type is made from is no part of the key.
    const alias = ts.isTypeNode(node) ? aliasNamedBy(compiler, node) : undefined;
    const isOpaque =
      (declaration && (found as Found).kind !== 'declaration') || ts.isIndexedAccessTypeNode(node) || ts.isTypeQueryNode(node);
    const qualifies = isQualified || (!!alias && termAt(compiler, node as ts.TypeNode)?.form === 'qualified');
    for (const part of isOpaque ? [] : partsOfNode(compiler, node))
      if (!nodes.has(part) && !(part === alias?.type && declaresType(compiler, part)))
        nodes.set(part, [at === node && part.parent === node ? part : at, qualifies]);
  }
  return spellings;
}

function findSpellings(compiler: Compiler, file: ts.SourceFile): Spellings {
  const patterns = patternsOfFile(apartFromLines(compiler, () => analyseFile(compiler, file)));
  const written = patterns.flatMap((each) => spellingsWithin(compiler, each));
  // A position is shifted by any edit to its file.
  for (const [name] of written.flatMap(({ at, declaredAt }) => [at, declaredAt])) compiler.reads.note(`bodies ${name}`);
  const terms = patterns.flatMap(({ term }) => [...termsWithin(term)]);
  return { written, structural: [...new Set(terms.filter(isStructural).map(({ id }) => id))] };
}

export const spellingsOf = memoised((compiler, file: ts.SourceFile): Spellings =>
  file.isDeclarationFile
    ? { written: [], structural: [] }
    : compiler.keep('spellings', file, () => findSpellings(compiler, file)),
);
