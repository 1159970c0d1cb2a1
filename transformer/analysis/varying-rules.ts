// Finds a condition by which a template has a rule for some types only:
//
//   forAll(<C>() => [keyOf<C>().name.startsWith('Slow') && queue<C>(), auth<C>()])
//
// The runtime learns what a template serves from one run with placeholders, so it would never hear of `queue`.
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { typekeyName } from './markers.js';
import type { Template } from './results.js';
import { contains, referent } from './symbols.js';
import { definedMembers } from './types/unions.js';

/** Whether the value of `node` depends on a type parameter of the template, directly or through the template's variables. */
function dependsOnType(compiler: Compiler, template: Template, node: ts.Node, seen = new Set<ts.Node>()): boolean {
  const { ts } = compiler;
  if (!ts.isIdentifier(node)) return !!ts.forEachChild(node, (child) => dependsOnType(compiler, template, child, seen));
  const declaration = referent(compiler, node)?.declarations?.[0];
  if (!declaration || seen.has(declaration) || !contains(template, declaration)) return false;
  if (declaration.parent === template) return true;
  const whole = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  return dependsOnType(compiler, template, whole, seen.add(declaration));
}

/** Whether an expression's type is, or holds, a rule. */
function givesRules(compiler: Compiler, type: ts.Type, depth = 0): boolean {
  return definedMembers(compiler, type).some((member) => {
    if (/^(Rule|Binding|Decoration)$/.test(typekeyName(compiler, member.symbol?.declarations?.[0]) ?? '')) return true;
    const element = member.getNumberIndexType();
    return !!element && depth < 3 && givesRules(compiler, element, depth + 1);
  });
}

/** For each rule that is made in `nodes`, the function that starts it and that function's type arguments; `?` for a helper's rules. */
function rulesIn(compiler: Compiler, nodes: readonly (ts.Node | undefined)[]): string[] {
  const { ts, checker } = compiler;
  const found: string[] = [];
  const visit = (node: ts.Node): void => {
    const isValue = ts.isCallExpression(node) || ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
    if (!isValue || !givesRules(compiler, checker.getTypeAtLocation(node))) {
      // The array in `rules.push(rule)` is no rule of this branch.
      if (ts.isCallExpression(node)) node.arguments.forEach(visit);
      else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
      return;
    }
    let start: ts.Expression = node;
    while (
      ts.isCallExpression(start) &&
      ts.isPropertyAccessExpression(start.expression) &&
      ts.isCallExpression(start.expression.expression)
    )
      start = start.expression.expression;
    const name = ts.isCallExpression(start) && typekeyName(compiler, checker.getResolvedSignature(start)?.declaration);
    const types =
      name && (start as ts.CallExpression).typeArguments?.map((each) => checker.typeToString(checker.getTypeFromTypeNode(each)));
    found.push(types ? `${name}<${types.join()}>` : '?');
  };
  for (const node of nodes) if (node) visit(node);
  return found;
}

/** The condition of `node` and the code of its two ways, if it chooses between two. A way that throws does not count. */
function choiceAt({ ts }: Compiler, node: ts.Node): [condition: ts.Node, one: ts.Node[], other: ts.Node[]] | undefined {
  if (ts.isConditionalExpression(node)) return [node.condition, [node.whenTrue], [node.whenFalse]];
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken)
    return [node.left, [node.right], []];
  if (!ts.isIfStatement(node)) return undefined;
  const lastOf = (way: ts.Statement): ts.Statement | undefined => (ts.isBlock(way) ? way.statements.at(-1) : way);
  const returns = [node.thenStatement, node.elseStatement].some((way) => way && ts.isReturnStatement(lastOf(way) ?? way));
  const later = returns && ts.isBlock(node.parent) ? node.parent.statements.filter(({ pos }) => pos >= node.end) : [];
  const ways = [node.thenStatement, node.elseStatement].map((way) => {
    const last = way && lastOf(way);
    return last && ts.isThrowStatement(last)
      ? undefined
      : [...(way ? [way] : []), ...(last && ts.isReturnStatement(last) ? [] : later)];
  });
  return ways[0] && ways[1] && [node.expression, ways[0], ways[1]];
}

/** The first such condition in a template, if it has one. */
export function varyingCondition(compiler: Compiler, template: Template): ts.Node | undefined {
  const { ts } = compiler;
  const visit = (node: ts.Node): ts.Node | undefined => {
    const [condition, ...ways] = choiceAt(compiler, node) ?? [];
    if (condition && dependsOnType(compiler, template, condition)) {
      const [one, other] = ways.map((way) => rulesIn(compiler, way)) as [string[], string[]];
      // What a helper makes is not known here. The runtime compares the runs that it sees.
      const differ = [...one, ...other].includes('?') ? !one.length || !other.length : one.join() !== other.join();
      if (differ) return condition;
    }
    // A factory's conditions are its own business.
    return ts.isFunctionLike(node) ? undefined : ts.forEachChild(node, visit);
  };
  return visit(template.body);
}
