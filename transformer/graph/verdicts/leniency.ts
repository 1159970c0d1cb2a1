// The default mode refuses only a call that must fail, and no program that an earlier release let through. This says when a
// certain problem is therefore a warning, or is passed over.
import type * as ts from 'typescript';
import { addedArguments } from '../../analysis/calls.js';
import type { Compiler } from '../../analysis/compiler.js';
import { typekeyName } from '../../analysis/markers.js';
import { noteBodyRead, targetOf } from '../../analysis/references.js';
import { bare } from '../../analysis/symbols.js';
import { type Entry, entriesIn } from '../census/entries.js';
import type { Guard } from '../choice.js';
import { subjectsOf } from '../values/model.js';

/** How many constants and functions a condition is followed through. */
const MOST_STEPS = 3;

/** Whether a condition asks an injector, or reads a setting that is written out. It may then be false just when the call would fail. */
function mayKnowBetter(compiler: Compiler, condition: ts.Node): boolean {
  const { ts } = compiler;
  const sources = new Map([[condition, 0]]);
  const visit = (node: ts.Node, steps: number): boolean => {
    if (ts.isTypeNode(node)) return false;
    if (!ts.isIdentifier(node)) return !!ts.forEachChild(node, (each) => visit(each, steps));
    const declaration = targetOf(compiler, node)?.valueDeclaration;
    if (!declaration) return false;
    const whole = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
    const { initializer, body } = whole as { initializer?: ts.Expression; body?: ts.Node };
    const source = initializer ?? (ts.isFunctionLike(whole) ? body : undefined);
    if (source && steps < MOST_STEPS && !sources.has(source)) {
      noteBodyRead(compiler, source);
      sources.set(source, steps + 1);
    }
    const value = initializer && bare(compiler, initializer);
    const isSetting =
      !!value &&
      (ts.isArrayLiteralExpression(value) ||
        ts.isObjectLiteralExpression(value) ||
        ts.isLiteralExpression(value) ||
        /^(true|false)$/.test(value.getText()));
    return isSetting || /^(has|get|getAsync|inspect)$/.test(typekeyName(compiler, declaration) ?? '');
  };
  for (const [source, steps] of sources) if (visit(source, steps)) return true;
  return false;
}

/** Whether the program may know to skip an entry that it `reach`es only under these conditions. */
export function mayBeSkipped(compiler: Compiler, { node, isRequest }: Entry, reach: Guard): boolean {
  const keysOf = (call: ts.Node): string[] =>
    compiler.ts.isCallExpression(call)
      ? addedArguments(compiler, call).flatMap((each) => (each.kind === 'key' ? each.key.term.id : []))
      : [];
  const asksFirst =
    isRequest &&
    entriesIn(compiler, node.getSourceFile()).some(
      (each) => each.name === 'has' && keysOf(each.node).some((id) => keysOf(node).includes(id)),
    );
  return (
    asksFirst ||
    subjectsOf(reach).some((each) => each.kind === 'has' || (each.kind === 'test' && mayKnowBetter(compiler, each.node)))
  );
}

/** Whether its problems are only warnings: its key is passed by hand, or it is of a kind, or is reached in a way, that once went unseen. */
export function isOnlyWarnedOf(compiler: Compiler, { node, name, isRequest }: Entry, guards: readonly Guard[]): boolean {
  const isFilled = compiler.ts.isCallExpression(node) && addedArguments(compiler, node).some(({ kind }) => kind !== 'class');
  return (
    (isRequest && !isFilled) ||
    name === 'library' ||
    name === 'scopeOf' ||
    subjectsOf(...guards).some(({ kind }) => kind === 'assigned' || kind === 'turn')
  );
}
