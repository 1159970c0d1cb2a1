// Where the type parameters in a key get their values at run time.
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { identityOf } from './identity/declarations.js';
import { boundSymbol } from './internals.js';
import { keyedType, markersOf } from './markers.js';
import { refuse } from './reasons.js';
import type { Body, Pattern, Source, Template } from './results.js';
import { bare, contains, hasModifier } from './symbols.js';
import { type Term, makeTerm, mapVariables } from './types/term.js';

/** Where a key's code goes, and what it is part of. */
export interface Place {
  readonly at: ts.Node;
  /** The type parameters that stay variables: those of the class or interface that is being described. */
  readonly kept?: readonly ts.Type[] | undefined;
  /** The class whose description this is, which may have to make its own evaluation. */
  readonly describing?: ts.Node | undefined;
}

/** The inline function that a call such as `forAll` takes as its template. */
export function templateOf(compiler: Compiler, argument: ts.Expression | undefined): Template | undefined {
  const node = argument && bare(compiler, argument);
  return node && (compiler.ts.isArrowFunction(node) || compiler.ts.isFunctionExpression(node)) ? node : undefined;
}

function isTemplate(compiler: Compiler, node: ts.Node): node is Template {
  const { ts, checker } = compiler;
  const call = ts.findAncestor(node.parent, ts.isCallExpression);
  const declaration =
    call && templateOf(compiler, call.arguments[0]) === node ? checker.getResolvedSignature(call)?.declaration : undefined;
  return !!declaration && !ts.isJSDocSignature(declaration) && !!markersOf(compiler, declaration)?.includes('VariablesOf');
}

/** The `Key<T>` or `Reified<T>` parameter for `type` that is in scope. */
function fromParameter(compiler: Compiler, type: ts.Type, at: ts.Node): Source | undefined {
  const { ts, checker } = compiler;
  let shadowed: string | undefined;
  const places = [at];
  for (let node = at.parent; node; node = node.parent) {
    // Under some options a field's initialiser is moved into the constructor, among the names that are declared there.
    if (ts.isPropertyDeclaration(node) && !hasModifier(compiler, node, ts.ModifierFlags.Static))
      places.push(...node.parent.members.filter(ts.isConstructorDeclaration).flatMap(({ body }) => body ?? []));
    for (const declaration of ts.isFunctionLike(node) ? node.parameters : []) {
      if (
        !ts.isIdentifier(declaration.name) ||
        declaration.end > at.pos ||
        keyedType(compiler, checker.getTypeAtLocation(declaration.name)) !== type
      )
        continue;
      const name = declaration.name.text;
      if (places.every((each) => checker.resolveName(name, each, ts.SymbolFlags.Value, false)?.valueDeclaration === declaration))
        return { kind: 'parameter', declaration, name };
      shadowed = name;
    }
  }
  return shadowed ? refuse({ kind: 'shadowed-key', name: type.symbol.name, parameter: shadowed }) : undefined;
}

/** The constructor or field of an instance whose code `node` is part of. With `throughArrows`, arrow functions count as part of it. */
export function constructingMember(
  compiler: Compiler,
  node: ts.Node,
  throughArrows: boolean,
): ts.ConstructorDeclaration | ts.PropertyDeclaration | undefined {
  const { ts } = compiler;
  const isBoundary = (each: ts.Node): boolean =>
    ts.isArrowFunction(each)
      ? !throughArrows
      : ts.isFunctionLike(each) ||
        ts.isPropertyDeclaration(each) ||
        ts.isClassStaticBlockDeclaration(each) ||
        ts.isDecorator(each);
  const member = ts.findAncestor(node.parent, isBoundary);
  if (member && ts.isConstructorDeclaration(member)) return member;
  return member && ts.isPropertyDeclaration(member) && !hasModifier(compiler, member, ts.ModifierFlags.Static)
    ? member
    : undefined;
}

function isBeforeSuper({ ts }: Compiler, member: ts.Node, at: ts.Node): boolean {
  const findSuper = (node: ts.Node): ts.Node | undefined =>
    ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword
      ? node
      : ts.isClassLike(node)
        ? undefined
        : ts.forEachChild(node, findSuper);
  return ts.isConstructorDeclaration(member) && at.pos < (findSuper(member)?.end ?? 0);
}

export const symbolOfClass = ({ checker }: Compiler, node: ts.ClassLikeDeclaration): ts.Symbol =>
  (node.name && checker.getSymbolAtLocation(node.name)) ?? boundSymbol(node)!;

function fromDeclaration(compiler: Compiler, type: ts.Type, at: ts.Node): Source | undefined {
  const { ts } = compiler;
  for (const declaration of type.symbol.declarations?.filter(ts.isTypeParameterDeclaration) ?? []) {
    const owner = declaration.parent;
    if (!contains(owner, at)) continue;
    if (isTemplate(compiler, owner))
      return { kind: 'template', template: owner, index: owner.typeParameters!.indexOf(declaration) };
    const member = constructingMember(compiler, at, true);
    if (!ts.isClassLike(owner) || member?.parent !== owner) continue;
    const head = identityOf(compiler, symbolOfClass(compiler, owner)).id;
    return {
      kind: 'own',
      owner,
      head,
      index: owner.typeParameters!.indexOf(declaration),
      early: isBeforeSuper(compiler, member, at),
    };
  }
  return undefined;
}

/** The block that runs once for each evaluation of a declaration. None, for such as `() => class {}`. */
export function blockOf({ ts }: Compiler, declaration: ts.Node): Body | undefined {
  const isBody = (node: ts.Node): node is Body => ts.isBlock(node) || ts.isModuleBlock(node) || ts.isSourceFile(node);
  const found = ts.findAncestor(
    declaration.parent,
    (node) => isBody(node) || ts.isFunctionLike(node) || ts.isPropertyDeclaration(node) || ts.isIterationStatement(node, false),
  );
  return found && isBody(found) ? found : undefined;
}

function sourceOf(compiler: Compiler, { variable, name }: Term, { at, describing }: Place): Source {
  if (!('kind' in variable!))
    return (
      fromParameter(compiler, variable!, at) ??
      fromDeclaration(compiler, variable!, at) ??
      refuse({ kind: 'free-variable', name })
    );
  const block = blockOf(compiler, variable);
  if (block ? !contains(block, at) : describing !== variable) refuse({ kind: 'escaped-class', name });
  return { kind: 'local', declaration: variable, head: identityOf(compiler, symbolOfClass(compiler, variable)).id, name, block };
}

/** Numbers the variables of a term, and says where each comes from. */
export function patternOf(compiler: Compiler, term: Term, place: Place): Pattern {
  if (!term.open) return { term, sources: [] };
  const variables: unknown[] = [...(place.kept ?? [])];
  const sources: Source[] = variables.map(() => ({ kind: 'kept' }));
  const numbered = mapVariables(term, (each) => {
    if (!variables.includes(each.variable)) {
      sources.push(sourceOf(compiler, each, place));
      variables.push(each.variable);
    }
    const index = variables.indexOf(each.variable);
    return makeTerm({ form: 'variable', head: `?${index}`, name: index ? `T${index + 1}` : 'T', detail: index }, []);
  });
  return { term: numbered, sources };
}
