// A call may be made only when it would succeed, as in `if (config.mail) injector.get<Mailer>()`. Its problems are then not certain.
import type * as ts from 'typescript';
import type { Compiler, TypeScript } from '../analysis/compiler.js';
import { typekeyName } from '../analysis/markers.js';
import { referent, unaliased } from '../analysis/symbols.js';
import { type Scenario, Unknown } from './evaluation/values.js';
import { expressionOf, noteBodyRead, referencesTo, symbolAt } from '../analysis/references.js';

/** How many constants and functions a condition is followed through, and how many callers are looked at in a row. */
const MOST_STEPS = 3;

const ASKS_INJECTOR = /^(has|get|getAsync|inspect)$/;

/** The conditions of the `if` and `switch` statements in `node` that may leave it early. */
function exitsIn(ts: TypeScript, node: ts.Node): ts.Expression[] {
  const jumps = (each: ts.Node): boolean =>
    ts.isReturnStatement(each) ||
    ts.isThrowStatement(each) ||
    ts.isBreakOrContinueStatement(each) ||
    (!ts.isFunctionLike(each) && !!ts.forEachChild(each, jumps));
  if (ts.isBlock(node)) return node.statements.flatMap((each) => exitsIn(ts, each));
  if (!(ts.isIfStatement(node) || ts.isSwitchStatement(node)) || !jumps(node)) return [];
  const branches = ts.isIfStatement(node) ? [node.thenStatement, node.elseStatement] : [];
  return [node.expression, ...branches.flatMap((each) => (each ? exitsIn(ts, each) : []))];
}

/** The expressions by which the parent of `node` decides whether `node` runs. */
function conditionsOn(ts: TypeScript, node: ts.Node): ts.Node[] {
  const { SyntaxKind } = ts;
  const { parent } = node;
  if (ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isCaseClause(parent) || ts.isDefaultClause(parent)) {
    const earlier = parent.statements.filter(({ end }) => end <= node.pos).flatMap((each) => exitsIn(ts, each));
    return ts.isCaseClause(parent) ? [parent.expression, ...earlier] : earlier;
  }
  if (ts.isIfStatement(parent) || ts.isSwitchStatement(parent) || ts.isWhileStatement(parent)) return [parent.expression];
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return [parent.expression];
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition ? [parent.condition] : [];
  if (ts.isBinaryExpression(parent)) {
    const choosing = [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken];
    return choosing.includes(parent.operatorToken.kind) ? [parent.left] : [];
  }
  if (!ts.isCallExpression(parent) || parent.expression === node) return [];
  const callee = parent.expression;
  const iterates = ts.isPropertyAccessExpression(callee) && /^(forEach|map|flatMap)$/.test(callee.name.text);
  return iterates || ts.isOptionalChain(parent) ? [callee] : [];
}

/** Whether a condition asks an injector, or depends on a value that the rules depend on. */
function bearsOn(compiler: Compiler, scenario: Scenario, condition: ts.Node): boolean {
  const { ts } = compiler;
  const sources = new Map([[condition, 0]]);
  const visit = (node: ts.Node, steps: number): boolean => {
    if (ts.isTypeNode(node)) return false;
    if (!ts.isIdentifier(node)) return !!ts.forEachChild(node, (each) => visit(each, steps));
    const symbol = symbolAt(compiler, node);
    const declaration = symbol && unaliased(compiler, symbol).valueDeclaration;
    if (!declaration) return false;
    const whole = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
    const { initializer, body } = whole as { initializer?: ts.Node; body?: ts.Node };
    const source = initializer ?? (ts.isFunctionLike(whole) ? body : undefined);
    if (source && steps < MOST_STEPS && !sources.has(source)) {
      noteBodyRead(compiler, source);
      sources.set(source, steps + 1);
    }
    return scenario.settings.has(declaration) || ASKS_INJECTOR.test(typekeyName(compiler, declaration) ?? '');
  };
  for (const [source, steps] of sources) if (visit(source, steps)) return true;
  return false;
}

/** The uses of a function that is declared, or that a variable holds. */
function usesOf(compiler: Compiler, node: ts.Node): ts.Node[] {
  const { ts } = compiler;
  const isHeld = ts.isFunctionLike(node) && ts.isVariableDeclaration(node.parent);
  const name = isHeld ? node.parent.name : ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) ? node.name : undefined;
  const symbol = name && referent(compiler, name);
  return (symbol ? referencesTo(compiler, symbol) : [])
    .map((each) => expressionOf(compiler, each))
    .filter(({ parent }) => !ts.isImportSpecifier(parent) && !ts.isExportSpecifier(parent));
}

function conditionOver(compiler: Compiler, scenario: Scenario, start: ts.Node, steps = MOST_STEPS): ts.Node | undefined {
  for (let node = start; node.parent; node = node.parent) {
    const own = conditionsOn(compiler.ts, node).find((each) => each !== node && bearsOn(compiler, scenario, each));
    if (own) return own;
    const uses = steps > 0 ? usesOf(compiler, node) : [];
    const over = (use: ts.Node): ts.Node | undefined => conditionOver(compiler, scenario, use, steps - 1);
    if (uses.length && uses.every(over)) return over(uses[0]!);
  }
  return undefined;
}

/** The `catch` around a request that takes no notice of the error, and so has a way to do without the key. */
function fallbackOf(ts: TypeScript, request: ts.Node): ts.CatchClause | undefined {
  const block = ts.findAncestor(request, (each) =>
    ts.isFunctionLike(each) ? 'quit' : !!each.parent && ts.isTryStatement(each.parent) && each.parent.tryBlock === each,
  );
  const clause = (block?.parent as ts.TryStatement | undefined)?.catchClause;
  return clause?.variableDeclaration ? undefined : clause;
}

/** What may keep a call from failing in a scenario where it has problems. */
export function guardOf(compiler: Compiler, scenario: Scenario, call: ts.Node, isRequest: boolean): Unknown | undefined {
  const fallback = isRequest && fallbackOf(compiler.ts, call);
  if (fallback) return new Unknown(fallback, 'it allows for a request that would fail');
  const condition = conditionOver(compiler, scenario, call);
  return condition && new Unknown(condition, 'it may rule out a call that would fail');
}
