// Keys that stand alone, as a dependency or a binding does. Not every type argument would do for one.
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { siteOf } from './identity/packages.js';
import { intrinsicName } from './internals.js';
import { labelsOf } from './labels.js';
import { reachable } from './reachable.js';
import { Refusal, refuse, unlessRefused } from './reasons.js';
import type { Injection, Pattern } from './results.js';
import { aliasNamedBy } from './symbols.js';
import { reorderedTerm } from './types/empty-intersections.js';
import { parametersOf } from './types/parameters.js';
import { type Term, isNullishTerm, makeTerm, membersOfTerm, withNullish } from './types/term.js';
import { termOf } from './types/terms.js';
import { type Place, patternOf } from './variables.js';

/** Which of `null` and `undefined` a type is written with. Without `strictNullChecks`, the checker forgets them. */
function writtenNullish(compiler: Compiler, start: ts.TypeNode): string[] {
  const { ts } = compiler;
  const membersOf = (node: ts.TypeNode): readonly ts.TypeNode[] => {
    const inner = ts.isParenthesizedTypeNode(node) ? node : aliasNamedBy(compiler, node);
    return ts.isUnionTypeNode(node) ? node.types : inner ? [inner.type] : [];
  };
  const kinds = [...reachable([start], membersOf)].map((node) => (ts.isLiteralTypeNode(node) ? node.literal : node).kind);
  return ['undefined', 'null'].filter((name) => kinds.some((kind) => ts.tokenToString(kind) === name));
}

const isTop = ({ id }: Term): boolean => /^(any|unknown|never)$/.test(id);
const isDeferred = ({ head }: Term): boolean => head === 'typekey#Provider' || head === 'Promise';

/** `term`, with the `null` and `undefined` that `node` is written with: in `Provider<T | undefined>` too. */
function asWritten(compiler: Compiler, term: Term, node: ts.TypeNode): Term {
  const { ts } = compiler;
  const [argument] = (ts.isTypeReferenceNode(node) && !aliasNamedBy(compiler, node) && node.typeArguments) || [];
  if (argument && isDeferred(term) && !term.recursive) return makeTerm(term, [asWritten(compiler, term.parts[0]!, argument)]);
  return isTop(term) ? term : withNullish(term, writtenNullish(compiler, node));
}

function definedPart(term: Term): Term | undefined {
  const [only, ...others] = membersOfTerm(term).filter((member) => !isNullishTerm(member));
  return others.length ? undefined : only;
}

/** An alias within `node` that is no more than the primitive `keyword`. */
function aliasOfPrimitive(compiler: Compiler, node: ts.Node, keyword: string): string | undefined {
  const { ts, checker } = compiler;
  const alias = ts.isTypeNode(node) ? aliasNamedBy(compiler, node) : undefined;
  const declared = alias && unlessRefused(() => definedPart(termOf(compiler, checker.getTypeFromTypeNode(alias.type))));
  // `type Id<T> = string` is no less a bare primitive for its parameter.
  if (declared?.id === keyword) return alias!.name.text;
  const transparent = ts.isUnionTypeNode(node) || ts.isParenthesizedTypeNode(node) || ts.isTypeReferenceNode(node);
  return transparent ? ts.forEachChild(node, (child) => aliasOfPrimitive(compiler, child, keyword)) : undefined;
}

/** Whether a name within `node` failed to resolve. The type may not show it: `keyof Missing` is `PropertyKey`. */
function namesUnresolved(compiler: Compiler, start: ts.Node): boolean {
  const { ts, checker } = compiler;
  const isName = (node: ts.Node): node is ts.TypeNode =>
    ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node) || ts.isTypeQueryNode(node);
  const within = (node: ts.Node): ts.Node[] => {
    const alias = isName(node) ? aliasNamedBy(compiler, node) : undefined;
    // An alias that declares an object type is a key whatever its members are.
    const transparent = alias && !alias.typeParameters && !ts.isTypeLiteralNode(alias.type) && !ts.isFunctionLike(alias.type);
    const found: ts.Node[] = transparent ? [alias.type] : [];
    node.forEachChild((child) => void found.push(child));
    return found;
  };
  return [...reachable([start], within)].filter(isName).some((node) => {
    const type = checker.getTypeFromTypeNode(node);
    return type.flags & ts.TypeFlags.Any && /^(error|unresolved)$/.test(intrinsicName(type)!);
  });
}

export interface Spelling {
  /** The type as it was written, if it was. */
  readonly node?: ts.TypeNode | undefined;
  readonly optional?: boolean;
  /** Whether it is a dependency, so that what a `Provider` gives is a whole key too. */
  readonly injected?: boolean;
  /** Whether it may be an argument that a caller passes, and so be of any type. */
  readonly passed?: boolean;
}

export function wholeKey(
  compiler: Compiler,
  type: ts.Type,
  { node, optional, injected, passed }: Spelling,
  place: Place,
): Pattern {
  const checked = termOf(compiler, type);
  const term = (node && reorderedTerm(compiler, node)) ?? checked;
  if (node && namesUnresolved(compiler, node)) refuse({ kind: 'error-type' });
  if (isTop(term)) return passed ? { term, sources: [] } : refuse({ kind: 'top-type', type: term.id });

  const defined = definedPart(term);
  const asked = injected && defined && isDeferred(defined) ? definedPart(defined.parts[0]!) : defined;
  const alias =
    node &&
    !passed &&
    asked &&
    /^(string|number|boolean|bigint|symbol)$/.test(asked.id) &&
    aliasOfPrimitive(compiler, node, asked.id);
  if (alias) refuse({ kind: 'primitive-alias', alias, primitive: asked.id });

  const whole = withNullish(node ? asWritten(compiler, term, node) : term, optional ? ['undefined'] : []);
  return { ...patternOf(compiler, whole, place), node, labels: labelsOf(compiler, type, node) };
}

/** What a signature's parameters ask for. A rest parameter stays empty. Each parameter that has no key is a refusal of its own. */
export function injectionsOf(compiler: Compiler, signature: ts.Signature, place: Place, passed = false): Injection[] {
  const injections: Injection[] = [];
  const refusals: Refusal[] = [];
  for (const { name, type, optional, declaration } of parametersOf(compiler, signature).filter(({ rest }) => !rest)) {
    try {
      const key = wholeKey(compiler, type, { node: declaration?.type, optional, injected: true, passed }, place);
      injections.push({ key, name, site: siteOf(compiler, declaration?.name ?? place.at) });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(new Refusal(error.reason, declaration, name));
    }
  }
  const [first, ...others] = refusals;
  if (first) throw new Refusal(first.reason, first.node, first.parameter, others);
  return injections;
}
