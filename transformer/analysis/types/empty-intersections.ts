// Of several empty object types in an intersection, the checker keeps the first: with `type Empty = {}`, `Empty & {}` is
// `Empty` and `{} & Empty` is `{}`. Only the source still shows that those are one type, so this reads the source.
import type * as ts from 'typescript';
import { isSet } from '../../../runtime/keys/id.js';
import type { Compiler } from '../compiler.js';
import { reachable } from '../reachable.js';
import { refuse } from '../reasons.js';
import { aliasNamedBy } from '../symbols.js';
import { type Term, byId, makeTerm } from './term.js';
import { termOf } from './terms.js';
import { isVacuous } from './unions.js';

/** The nearest type nodes within `node`. For a name of an alias without parameters, that is the alias's own type. */
function childrenOf(compiler: Compiler, node: ts.TypeNode): ts.TypeNode[] {
  const { ts } = compiler;
  const alias = aliasNamedBy(compiler, node);
  if (alias && !alias.typeParameters)
    return ts.isTypeLiteralNode(alias.type) || ts.isFunctionLike(alias.type) ? [] : [alias.type];
  const found: ts.TypeNode[] = [];
  const visit = (each: ts.Node): void =>
    ts.isTypeNode(each) && !ts.isNamedTupleMember(each) ? void found.push(each) : each.forEachChild(visit);
  node.forEachChild(visit);
  return found;
}

const termAt = (compiler: Compiler, node: ts.TypeNode): Term => termOf(compiler, compiler.checker.getTypeFromTypeNode(node));

/** An empty object type, with the key that it should have. */
type Empty = [checked: Term, meant: Term];

/** Those that are written within `node`. */
function emptiesIn(compiler: Compiler, node: ts.TypeNode, known = new Map<ts.Node, Empty[]>()): Empty[] {
  const { ts, checker } = compiler;
  if (known.has(node)) return known.get(node)!;
  known.set(node, []);
  const within = [...new Set(childrenOf(compiler, node).flatMap((child) => emptiesIn(compiler, child, known)))];
  known.set(node, within);
  const mayBeEmpty =
    ts.isIntersectionTypeNode(node) || (!within.length && (ts.isTypeLiteralNode(node) || ts.isTypeReferenceNode(node)));
  const type = mayBeEmpty ? checker.getTypeFromTypeNode(node) : undefined;
  if (!type?.symbol || !isVacuous(compiler, type)) return within;
  // A name wins over `{}`, and the first name in sorted order over the others.
  const names = within.map(([, meant]) => meant).filter(({ form }) => form === 'type');
  const checked = termOf(compiler, type);
  return known.set(node, [[checked, names.sort(byId)[0] ?? checked]]).get(node)!;
}

const replaced = (term: Term, meant: ReadonlyMap<string, Term>): Term =>
  meant.get(term.id) ??
  (term.recursive
    ? term
    : makeTerm(
        term,
        term.parts.map((part) => replaced(part, meant)),
      ));

/** The key of the type that is written at `node`, if that is not the key of the type that the checker made of it. */
export function reorderedTerm(compiler: Compiler, node: ts.TypeNode): Term | undefined {
  if (![...reachable([node], (each) => childrenOf(compiler, each))].some(compiler.ts.isIntersectionTypeNode)) return undefined;
  const empties = emptiesIn(compiler, node);
  if (empties.every(([checked, meant]) => checked.id === meant.id)) return undefined;
  const term = termAt(compiler, node);
  const children = childrenOf(compiler, node);
  if (term.recursive) return undefined;
  if (children.length === 1 && termAt(compiler, children[0]!).id === term.id) return reorderedTerm(compiler, children[0]!);
  // The members of an object, a union or an intersection are sorted, so their positions say nothing.
  const isOrdered = term.name !== 'object' && !isSet(term.form);
  if (isOrdered && children.every((child, index) => termAt(compiler, child).id === term.parts[index]?.id))
    return makeTerm(
      term,
      term.parts.map((part, index) => (children[index] && reorderedTerm(compiler, children[index])) ?? part),
    );

  // The key has other parts than the source has. That is no matter, unless one checked type stands for two.
  const meant = new Map(empties.map(([checked, own]) => [checked.id, own]));
  if (empties.some(([checked, own]) => meant.get(checked.id)!.id !== own.id)) refuse({ kind: 'empty-intersection' });
  return replaced(term, meant);
}
