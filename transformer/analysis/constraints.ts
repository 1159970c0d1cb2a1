// The constraints of a template's type parameters, as keys.
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { shownPath } from './identity/packages.js';
import { unlessRefused } from './reasons.js';
import type { Bound, Template } from './results.js';
import { contains, referent } from './symbols.js';
import { type Term, makeTerm, termsWithin } from './types/term.js';
import { noteType, termOf } from './types/terms.js';
import { patternOf } from './variables.js';

/** The symbols that the names in a type stand for. */
export function symbolsIn(compiler: Compiler, node: ts.Node): ts.Symbol[] {
  if (compiler.ts.isIdentifier(node)) return [referent(compiler, node) ?? []].flat();
  const symbols: ts.Symbol[] = [];
  node.forEachChild((child) => void symbols.push(...symbolsIn(compiler, child)));
  return symbols;
}

/** A key for a constraint that has none, such as `keyof T`: a generic type that is named after its text. */
function termByText(compiler: Compiler, node: ts.TypeNode, type: ts.Type): Term {
  const { ts, checker } = compiler;
  const isOuterParameter = ({ flags, declarations }: ts.Symbol): boolean =>
    !!(flags & ts.SymbolFlags.TypeParameter) && !contains(node, declarations![0]!);
  const parameters = [...new Set(symbolsIn(compiler, node).filter(isOuterParameter))];
  const head = `${shownPath(compiler, node.getSourceFile().fileName)}#${JSON.stringify(node.getText())}`;
  const term = makeTerm(
    { form: 'type', head, name: 'Constraint' },
    parameters.map((each) => termOf(compiler, checker.getDeclaredTypeOfSymbol(each))),
  );
  noteType(compiler, term, type);
  return term;
}

/** The bound of each type parameter of a template; nothing for one that has no constraint, or one that every type meets. */
export function boundsOf(compiler: Compiler, template: Template): (Bound | undefined)[] {
  const { checker } = compiler;
  const parameters = template.typeParameters ?? [];
  const kept = parameters.map((each) => checker.getTypeAtLocation(each));
  return parameters.map(({ name, constraint }) => {
    if (!constraint) return undefined;
    const type = checker.getTypeFromTypeNode(constraint);
    const term = unlessRefused(() => termOf(compiler, type)) ?? termByText(compiler, constraint, type);
    const key = /^(any|unknown)$/.test(term.id)
      ? undefined
      : unlessRefused(() => patternOf(compiler, term, { at: template, kept }));
    // `Record<any, 1>` is narrower than `Record<'a', 1>`. Only with classes, interfaces and plain structures does `any` widen.
    const widens = [...termsWithin(term)].every(({ free, form, symbol }) => !free || form !== 'type' || !!symbol);
    return key && { key, text: `${name.text} extends ${constraint.getText().replace(/\s+/g, ' ')}`, widens };
  });
}
