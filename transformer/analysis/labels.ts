// How users wrote the types in a key, for messages. Without it, pino's `Logger` would be named by its whole intersection.
import type * as ts from 'typescript';
import { isSet } from '../../runtime/keys/id.js';
import { print } from '../../runtime/keys/print.js';
import type { Compiler } from './compiler.js';
import { unlessRefused } from './reasons.js';
import { aliasNamedBy } from './symbols.js';
import { declaredTypeOf } from './types/named.js';
import { type Part, isShape } from './types/shape.js';
import { shapeOf } from './types/shapes.js';
import { type Term, withArguments } from './types/term.js';
import { termOf } from './types/terms.js';

/** By the id of a key. */
export type Labels = ReadonlyMap<string, string>;

/** A named type that prints in no more than this says more than an alias of it would. */
const SHORT = 40;

/** Whether an alias says more than the type itself: the type has no name, or a long one. */
const isHardToRead = (term: Term): boolean => term.form === 'shape' || isSet(term.form) || print(term).length > SHORT;

/** `name<args>`, without the last arguments where those are the defaults. */
function withoutDefaults(
  compiler: Compiler,
  name: string,
  parameters: readonly ts.Type[],
  args: readonly Term[],
  labels: Labels,
): string {
  const isDefault = (index: number): boolean => {
    const fallback = parameters[index]?.getDefault();
    return !!fallback && unlessRefused(() => withArguments(termOf(compiler, fallback), parameters, args))?.id === args[index]!.id;
  };
  let count = args.length;
  while (count && isDefault(count - 1)) count--;
  const texts = args.slice(0, count).map((arg) => print(arg, ({ id }) => labels.get(id)));
  return count ? `${name}<${texts.join(', ')}>` : name;
}

function typeParametersOf({ ts, checker }: Compiler, symbol: ts.Symbol | undefined): ts.Type[] {
  const declaration = symbol?.declarations?.find((each) => ts.isTypeAliasDeclaration(each));
  return (declaration?.typeParameters ?? []).map((each) => checker.getTypeAtLocation(each));
}

/** Labels `part` and the types within it, by the aliases and the defaults that the checker knows of. */
function labelType(compiler: Compiler, part: Part, labels: Map<string, string>, seen: Set<Part>): void {
  const shape = shapeOf(compiler, part);
  if (seen.has(part) || (!shape.parts.length && shape.form !== 'shape')) return;
  seen.add(part);
  const term = isShape(part) ? undefined : unlessRefused(() => termOf(compiler, part));
  if (term && labels.has(term.id)) return;
  const type = part as ts.Type;
  const alias = term && !term.open && type.aliasSymbol && isHardToRead(term) ? type.aliasSymbol : undefined;
  const aliasArguments = alias && unlessRefused(() => (type.aliasTypeArguments ?? []).map((each) => termOf(compiler, each)));
  for (const each of aliasArguments ? (type.aliasTypeArguments ?? []) : shape.parts) labelType(compiler, each, labels, seen);
  if (!term || term.open) return;

  const parameters =
    declaredTypeOf(compiler, type)?.localTypeParameters ??
    (type.aliasSymbol?.name === term.name ? typeParametersOf(compiler, type.aliasSymbol) : []);
  const label = aliasArguments
    ? withoutDefaults(compiler, alias.name, typeParametersOf(compiler, alias), aliasArguments, labels)
    : parameters.at(-1)?.getDefault() && withoutDefaults(compiler, term.name, parameters, term.parts, labels);
  if (label && label !== print(term, ({ id }) => labels.get(id))) labels.set(term.id, label);
}

/** Labels with their very text the types that `node` names by an alias, as `typeof` a value, or without their default arguments. */
function labelWritten(compiler: Compiler, node: ts.Node, labels: Map<string, string>): void {
  const { ts, checker } = compiler;
  if (ts.isTypeQueryNode(node) || ts.isIndexedAccessTypeNode(node) || ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node)) {
    const term = unlessRefused(() => termOf(compiler, checker.getTypeFromTypeNode(node)));
    const isDirect = (ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node)) && !aliasNamedBy(compiler, node);
    const saysMore = term && (isDirect ? term.parts.length > (node.typeArguments?.length ?? 0) : isHardToRead(term));
    if (saysMore && !term.open) return void labels.set(term.id, node.getText().replace(/\s+/g, ' '));
  }
  ts.forEachChild(node, (child) => labelWritten(compiler, child, labels));
}

/** The labels for the key of `type`, which is written at `node` if it is written at all. */
export function labelsOf(compiler: Compiler, type: ts.Type, node: ts.TypeNode | undefined): Labels | undefined {
  const labels = new Map<string, string>();
  if (node) labelWritten(compiler, node, labels);
  labelType(compiler, type, labels, new Set());
  return labels.size ? labels : undefined;
}
