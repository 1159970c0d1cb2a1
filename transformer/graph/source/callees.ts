// Which function a call calls, as far as its declarations show.
import type * as ts from 'typescript';
import type { Compiler } from '../../analysis/compiler.js';
import { packageOf } from '../../analysis/identity/packages.js';
import { typekeyName } from '../../analysis/markers.js';
import { isReassigned, noteBodyRead } from '../../analysis/references.js';
import type { Call } from '../../analysis/results.js';
import { bare, classOf, constantValue, referent } from '../../analysis/symbols.js';
import { importedBy } from './library-syntax.js';
import { constructorIn, familyOf, lineOf, memberIn, nameOfMember, ownerOf } from './members.js';

export type FunctionNode = ts.FunctionLikeDeclaration;

const MOST_ALIASES = 8;

/** What a constant or a property of an object literal starts as. */
const initialValue = (compiler: Compiler, declaration: ts.Declaration | undefined): ts.Expression | undefined =>
  declaration && compiler.ts.isPropertyAssignment(declaration) ? declaration.initializer : constantValue(compiler, declaration);

/** An expression, then what it is a constant for, and so on. */
export function aliasesOf(compiler: Compiler, expression: ts.Expression): ts.Expression[] {
  const chain = [bare(compiler, expression)];
  for (const each of chain) {
    const value = initialValue(compiler, referent(compiler, each)?.valueDeclaration);
    if (value && chain.length < MOST_ALIASES) chain.push(bare(compiler, value));
  }
  return chain;
}

/** The functions that an expression may be, if those are all written in the program. A method counts with its overrides. */
export function functionsOf(compiler: Compiler, expression: ts.Expression): FunctionNode[] | undefined {
  const { ts } = compiler;
  const chain = aliasesOf(compiler, expression);
  for (const each of chain) {
    const symbol = referent(compiler, each);
    const literal = symbol?.declarations?.[0]?.parent;
    // Another object can have an object literal's type.
    const isOther = (): boolean =>
      !ts.isPropertyAccessExpression(each) || !aliasesOf(compiler, each.expression).includes(literal as ts.Expression);
    if (literal && ts.isObjectLiteralExpression(literal) && (isOther() || isReassigned(compiler, symbol))) return undefined;
  }
  const last = chain.at(-1)!;
  if (ts.isArrowFunction(last) || ts.isFunctionExpression(last)) return [last];
  const declared = referent(compiler, last)?.declarations?.find(
    (each): each is FunctionNode => (ts.isFunctionDeclaration(each) || ts.isMethodDeclaration(each)) && !!each.body,
  );
  const owner = declared && ownerOf(compiler, declared);
  if (!owner || compiler.project) return declared && !owner ? [declared] : undefined;
  const all = familyOf(compiler, owner).flatMap((each) => memberIn(compiler, each, nameOfMember(declared) ?? '') ?? []);
  return all.every(ts.isMethodDeclaration) ? all : undefined;
}

/** The functions or the constructor that a call may call, if those are all written in the program. */
export function calleesOf(compiler: Compiler, call: Call): FunctionNode[] | undefined {
  const { ts } = compiler;
  const constructs = ts.isNewExpression(call) || call.expression.kind === ts.SyntaxKind.SuperKeyword;
  const named = constructs ? classOf(compiler, referent(compiler, call.expression)) : undefined;
  const constructor = named && lineOf(compiler, named).flatMap((each) => constructorIn(compiler, each) ?? [])[0];
  const callees = constructs ? constructor && [constructor] : functionsOf(compiler, call.expression);
  for (const each of callees ?? []) noteBodyRead(compiler, each);
  return callees;
}

export const parametersOf = ({ parameters }: ts.SignatureDeclaration): ts.ParameterDeclaration[] =>
  parameters.filter(({ name }) => name.getText() !== 'this');

/**
 * The name of a function that is not the program's own: `typekey.bind`, `react.useMemo`, or a global such as `Object.keys`.
 * Any other method has only its own name, after a dot: `.map`.
 */
export function foreignNameOf(compiler: Compiler, callee: ts.Node): string {
  const { ts, checker } = compiler;
  const node = bare(compiler, callee as ts.Expression);
  // `(0, typekey_1.bind)(…)`
  if (ts.isBinaryExpression(node) && ts.isNumericLiteral(node.left)) return foreignNameOf(compiler, node.right);
  const [root, name] = ts.isPropertyAccessExpression(node) ? [node.expression, node.name.text] : [node];
  const rootDeclaration = ts.isIdentifier(root) ? checker.getSymbolAtLocation(root)?.declarations?.[0] : root;
  const imported = compiler.project && importedBy(compiler, rootDeclaration);
  if (imported && /^typekey(-runtime)?(\/|$)/.test(imported.specifier)) return `typekey.${name ?? imported.name}`;
  // Compiled code has no types, so a method is known for typekey's by the call that it follows: `bind(…).to`.
  const made = compiler.project && name ? aliasesOf(compiler, root).at(-1)! : node;
  if (
    made !== node &&
    ts.isCallExpression(made) &&
    /^typekey\.(?!get|inject|call|run)/.test(foreignNameOf(compiler, made.expression))
  )
    return `typekey.${name}`;

  const declaration = referent(compiler, node)?.declarations?.[0];
  const file = declaration?.getSourceFile();
  if (file && !file.isDeclarationFile) return '';
  if (typekeyName(compiler, declaration)) return `typekey.${typekeyName(compiler, declaration)}`;
  if (file && packageOf(compiler, file.fileName).name === 'react') return `react.${nameOfMember(declaration!)}`;
  const isGlobal = !rootDeclaration || (rootDeclaration !== root && rootDeclaration.getSourceFile().isDeclarationFile);
  return isGlobal ? node.getText() : name ? `.${name}` : '';
}
