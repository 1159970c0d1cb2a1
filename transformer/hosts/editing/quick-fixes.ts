// The cures that an editor can apply for the user.
import type * as ts from 'typescript';
import { termAt } from '../../analysis/aliases.js';
import type { Compiler } from '../../analysis/compiler.js';
import { isMarked, typekeyName } from '../../analysis/markers.js';
import { expressionOf, isWritten, referencesTo, sourcesOf } from '../../analysis/references.js';
import { bare, classOf, constantValue, hasModifier, referent } from '../../analysis/symbols.js';
import { type Cause, causesOf } from '../../diagnostics.js';
import { applicationFirst, injectorSitesOf } from '../../explanations/injector-sites.js';
import { nameAt } from '../../explanations/providers-at.js';
import { findAll } from '../../graph/source/members.js';
import { SourceEdits } from './source-edits.js';

const MOST_CLASSES = 5;

const importOwn = (compiler: Compiler, edits: SourceEdits, file: ts.SourceFile, name: string, isType = false): void =>
  edits.importName(file, name, 'typekey', isType, (symbol) => typekeyName(compiler, symbol.declarations?.[0]) === name);

/** The parameter or the field that a cause names, or else the request that the error is on. */
function askerOf(compiler: Compiler, error: ts.Diagnostic, { needer }: Cause): ts.Node | undefined {
  const { ts, program } = compiler;
  if (needer) return nameAt(ts, program.getSourceFile(needer[0])!, needer[1])?.parent;
  return findAll(compiler, error.file!, ts.isCallExpression).find(
    (each) => each.getStart() === error.start && each.getWidth() === error.length,
  );
}

/** Where the key with this id is written within the asker. */
const writtenIn = (compiler: Compiler, asker: ts.Node, id: string | undefined): ts.TypeNode | undefined =>
  findAll(compiler, asker, compiler.ts.isTypeNode).find((each) => termAt(compiler, each)?.id === id);

/** Adds a rule to the array that an injector is made from, or else beside whatever it is made from. */
function addRule(compiler: Compiler, edits: SourceEdits, call: ts.CallExpression, rule: string): ts.SourceFile {
  const { ts } = compiler;
  const [given] = call.arguments;
  const value = given && (constantValue(compiler, referent(compiler, given)?.valueDeclaration) ?? given);
  const list = value && bare(compiler, value);
  const isList = !!list && ts.isArrayLiteralExpression(list);
  const last = isList ? list.elements.at(-1) : undefined;
  const file = (isList ? list : call).getSourceFile();
  if (last)
    edits.insert(file, last.end, `,${/\r?\n[ \t]*$/.exec(file.text.slice(last.pos, last.getStart()))?.[0] ?? ' '}${rule}`);
  else if (isList || !given) edits.insert(file, (list ?? call).end - 1, rule);
  else edits.wrap(given, '[', `, ${rule}]`);
  return file;
}

/** The classes of the project that say that they implement or extend a type, and can be built for it. */
function implementationsOf(compiler: Compiler, type: ts.Type): ts.ClassDeclaration[] {
  const { ts, checker } = compiler;
  const own = (each: ts.ClassDeclaration): ts.Type => checker.getTypeAtLocation(each);
  const declares = ({ heritageClauses }: ts.ClassDeclaration): boolean =>
    !!heritageClauses?.some(({ types }) =>
      types.some((each) => checker.isTypeAssignableTo(checker.getTypeAtLocation(each), type)),
    );
  const fitting = sourcesOf(compiler)
    .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))
    .filter((each) => each.name && !each.typeParameters && !hasModifier(compiler, each, ts.ModifierFlags.Abstract))
    .filter((each) => own(each) !== type && checker.isTypeAssignableTo(own(each), type));
  // Any class has the shape of a type that requires nothing.
  const byShape = type.getProperties().some(({ flags }) => !(flags & ts.SymbolFlags.Optional)) ? fitting : [];
  return (fitting.some(declares) ? fitting.filter(declares) : byShape).slice(0, MOST_CLASSES);
}

function bindingFixes(compiler: Compiler, written: ts.TypeNode, { id }: Cause): ts.CodeFixAction[] {
  const { ts, checker } = compiler;
  const makers = applicationFirst(injectorSitesOf(compiler)).filter(
    ({ call }) =>
      ts.isCallExpression(call) &&
      /^(createInjector|child)$/.test(typekeyName(compiler, checker.getResolvedSignature(call)?.declaration) ?? ''),
  );
  const maker = makers.find(({ problems }) => problems.some(({ key }) => key?.id === id)) ?? makers[0];
  const names = findAll(compiler, written, ts.isTypeReferenceNode).map(({ typeName }) => typeName);
  const isPlain =
    names.every((each) => each.getText() === referent(compiler, each)?.name) && !written.getText().includes('typeof');
  return (maker && isPlain ? implementationsOf(compiler, checker.getTypeFromTypeNode(written)) : []).flatMap((each) => {
    const edits = new SourceEdits(compiler);
    const rule = `bind<${written.getText()}>().to(${each.name!.text})`;
    const file = addRule(compiler, edits, maker!.call as ts.CallExpression, rule);
    importOwn(compiler, edits, file, 'bind');
    edits.importSymbol(file, referent(compiler, each.name!)!, false);
    for (const name of names) {
      const imported = ts.findAncestor(checker.getSymbolAtLocation(name)?.declarations?.[0], ts.isImportDeclaration);
      edits.importSymbol(
        file,
        referent(compiler, name)!,
        true,
        (imported?.moduleSpecifier as ts.StringLiteral | undefined)?.text,
      );
    }
    return edits.toFix(`Add ${rule} to the injector at ${maker!.site}`);
  });
}

function markingFixes(compiler: Compiler, written: ts.TypeNode): ts.CodeFixAction[] {
  const { ts } = compiler;
  const { symbol } = compiler.checker.getTypeFromTypeNode(written);
  const node = classOf(compiler, symbol);
  const file = node?.getSourceFile();
  if (!node || file!.isDeclarationFile || isMarked(compiler, symbol) || hasModifier(compiler, node, ts.ModifierFlags.Abstract))
    return [];
  const edits = new SourceEdits(compiler);
  importOwn(compiler, edits, file!, 'injectable');
  edits.insert(file!, node.getStart(), `@injectable()${/\r?\n[ \t]*$/.exec(file!.text.slice(0, node.getStart()))?.[0] ?? '\n'}`);
  return edits.toFix(`Mark ${symbol.name} with @injectable()`);
}

/** Only where each use is a read that comes after construction, and no code of the program's passes the argument. */
function providerFixes(compiler: Compiler, asker: ts.Node, written: ts.TypeNode): ts.CodeFixAction[] {
  const { ts } = compiler;
  const isField = ts.isPropertyDeclaration(asker) && !asker.type;
  if (!isField && !(ts.isParameterPropertyDeclaration(asker, asker.parent) && asker.type === written)) return [];
  const owner = ts.findAncestor(asker, ts.isClassLike)!;
  const isPassed = (name: ts.Node): boolean =>
    ts.isNewExpression(name.parent) || ts.findAncestor(name, ts.isHeritageClause)?.token === ts.SyntaxKind.ExtendsKeyword;
  const uses = referencesTo(compiler, referent(compiler, asker.name)!).map((name) => expressionOf(compiler, name));
  const isLateRead = (use: ts.Node): boolean => {
    const around = ts.findAncestor(use, (each) => ts.isFunctionLike(each) || each === owner);
    return ts.isPropertyAccessExpression(use) && !isWritten(compiler, use) && around !== owner && around !== asker.parent;
  };
  if (
    !uses.every(isLateRead) ||
    (!isField && (!owner.name || referencesTo(compiler, referent(compiler, owner.name)!).some(isPassed)))
  )
    return [];
  const edits = new SourceEdits(compiler);
  importOwn(compiler, edits, asker.getSourceFile(), 'Provider', true);
  edits.wrap(written, 'Provider<', '>');
  for (const use of uses) edits.insert(use.getSourceFile(), use.end, '.get()');
  return edits.toFix(`Take a Provider<${written.getText()}> in ${owner.name?.text ?? 'the class'}`);
}

/** The fixes for one of typekey's errors. */
export function quickFixesFor(compiler: Compiler, error: ts.Diagnostic): ts.CodeFixAction[] {
  const [cause, ...others] = causesOf(error);
  const asker = cause && !others.length ? askerOf(compiler, error, cause) : undefined;
  const written = asker && writtenIn(compiler, asker, cause!.id);
  if (!written) return [];
  if (cause!.code === 'missing-binding') return [...markingFixes(compiler, written), ...bindingFixes(compiler, written, cause!)];
  return cause!.code === 'cycle' || cause!.code === 'captive-dependency' ? providerFixes(compiler, asker, written) : [];
}
