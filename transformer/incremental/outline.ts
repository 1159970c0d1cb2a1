// A file's text in parts, by who can be affected by an edit to each. This goes by syntax alone, and errs towards "everyone".
import type * as ts from 'typescript';
import type { TypeScript } from '../analysis/compiler.js';
import { digest } from './digest.js';

/** Each part is a digest. */
export interface Outline {
  readonly text: string;
  /** The text without its hidden bodies: all that an importer can see. */
  readonly declarations: string;
  /** The hidden bodies whose return type is inferred. An importer sees that type. */
  readonly inferred: string;
  /** How many lines each hidden body has. */
  readonly lines: string;
  /** Its import and export statements. */
  readonly imports: string;
  /** Whether it declares anything that other files see without importing it. */
  readonly isGlobal: boolean;
}

/** A function whose body can affect other files only through its return type. */
export interface HiddenBody {
  readonly node: ts.FunctionLikeDeclaration;
  readonly infers: boolean;
}

/** The functions that a statement declares. A constructor is not among them: it asks for dependencies, and gives fields their types. */
function functionsOf(ts: TypeScript, node: ts.Node): ts.FunctionLikeDeclaration[] {
  const within = (nodes: readonly ts.Node[]): ts.FunctionLikeDeclaration[] => nodes.flatMap((each) => functionsOf(ts, each));
  if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isAccessor(node)) return node.body ? [node] : [];
  if (ts.isClassDeclaration(node)) return within(node.members);
  if (ts.isVariableStatement(node)) return within(node.declarationList.declarations);
  const value = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) ? node.initializer : undefined;
  return value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value)) ? [value] : [];
}

export function hiddenBodiesOf(ts: TypeScript, file: ts.SourceFile): HiddenBody[] {
  // In JavaScript, an assignment in a body can declare a property.
  if (file.isDeclarationFile || !/\.[cm]?tsx?$/.test(file.fileName)) return [];
  const hasLocalSymbol = (node: ts.Node): boolean => /=\s*Symbol\b|\bunique\s+symbol\b/.test(file.text.slice(node.pos, node.end));
  const functions = file.statements.flatMap((statement) => functionsOf(ts, statement));
  // A local unique symbol is numbered among all the file's variables of its name.
  if (functions.some(hasLocalSymbol)) return [];

  // An assignment in a body ends the narrowing of a top-level `let`, in other functions too.
  const lets = file.statements
    .flatMap((each) =>
      ts.isVariableStatement(each) && each.declarationList.flags & ts.NodeFlags.Let ? each.declarationList.declarations : [],
    )
    .map(({ name }) => file.text.slice(name.pos, name.end))
    .join();
  return functions.flatMap((node): HiddenBody[] => {
    let gives = !ts.isBlock(node.body!) || !!node.asteriskToken || ts.isArrowFunction(node) || ts.isFunctionExpression(node);
    const nodes: ts.Node[] = [node.body!];
    for (const each of nodes) {
      // A local type is numbered among those of its name, and may leave through any return type.
      if (
        ts.isClassLike(each) ||
        ts.isInterfaceDeclaration(each) ||
        ts.isTypeAliasDeclaration(each) ||
        ts.isEnumDeclaration(each)
      )
        return [];
      if (lets && ts.isIdentifier(each) && lets.split(/[^\p{ID_Continue}$]+/u).includes(each.text)) return [];
      gives ||= ts.isReturnStatement(each) && !!each.expression;
      ts.forEachChild(each, (child) => void nodes.push(child));
    }
    return [{ node, infers: gives && !node.type }];
  });
}

function declaresGlobals(ts: TypeScript, file: ts.SourceFile): boolean {
  const isAmbient = (node: ts.Node): boolean =>
    ts.isNamespaceExportDeclaration(node) ||
    (ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || !!(node.flags & ts.NodeFlags.GlobalAugmentation)));
  return !file.fileName.endsWith('.json') && (!ts.isExternalModule(file) || file.statements.some(isAmbient));
}

function partsOf(ts: TypeScript, file: ts.SourceFile): Omit<Outline, 'isGlobal'> {
  const textOf = ({ pos, end }: ts.TextRange): string => file.text.slice(pos, end);
  const hidden = hiddenBodiesOf(ts, file);
  const bodies = hidden.map(({ node }) => node.body!);
  const between = [...bodies, { pos: file.text.length }].map(({ pos }, index) =>
    file.text.slice(bodies[index - 1]?.end ?? 0, pos),
  );
  const isLink = (each: ts.Node): boolean =>
    ts.isImportDeclaration(each) ||
    ts.isExportDeclaration(each) ||
    ts.isImportEqualsDeclaration(each) ||
    ts.isExportAssignment(each);
  const text = digest(file.text);
  return {
    text,
    declarations: hidden.length ? digest(between) : text,
    inferred: digest(hidden.map(({ node, infers }) => infers && textOf(node.body!))),
    lines: digest(bodies.map((body) => textOf(body).split(/\r\n|[\n\r\u2028\u2029]/).length)),
    imports: digest(file.statements.filter(isLink).map(textOf)),
  };
}

const outlines = new WeakMap<ts.SourceFile, Outline>();

/** `earlier` spares the work if it is of the same text, as one from the disk may be. */
export function outlineOf(ts: TypeScript, file: ts.SourceFile, earlier?: Outline): Outline {
  let outline = outlines.get(file);
  if (outline) return outline;
  const parts = earlier?.text === digest(file.text) ? earlier : partsOf(ts, file);
  outlines.set(file, (outline = { ...parts, isGlobal: declaresGlobals(ts, file) }));
  return outline;
}
