// Gathers the edits of one quick fix, with the imports that they need.
import type * as ts from 'typescript';
import { append } from '../../../runtime/maps.js';
import type { Compiler } from '../../analysis/compiler.js';
import { exportsOf } from '../../analysis/identity/exports.js';
import { relativeSpecifier } from '../../analysis/loads.js';
import { unaliased } from '../../analysis/symbols.js';

export class SourceEdits {
  private readonly edits = new Map<ts.SourceFile, ts.TextChange[]>();
  private readonly imported = new Set<string>();
  /** Set once a name turns out not to be importable. The fix is then not offered. */
  private isBroken = false;

  constructor(private readonly compiler: Compiler) {}

  insert(file: ts.SourceFile, start: number, newText: string, length = 0): void {
    append(this.edits, file, { span: { start, length }, newText });
  }

  wrap(node: ts.Node, before: string, after: string): void {
    this.insert(node.getSourceFile(), node.getStart(), before);
    this.insert(node.getSourceFile(), node.end, after);
  }

  /** Has a file import `name`, unless `isMeant` accepts what that stands for there already. */
  importName(
    file: ts.SourceFile,
    name: string,
    specifier: string | undefined,
    isType: boolean,
    isMeant: (symbol: ts.Symbol) => boolean,
  ): void {
    const { ts, checker } = this.compiler;
    if (this.imported.has(`${file.fileName} ${name}`)) return;
    this.imported.add(`${file.fileName} ${name}`);
    const known = checker.resolveName(name, file, ts.SymbolFlags.Type | ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
    const [declaration] = known?.declarations ?? [];
    if (known && isMeant(unaliased(this.compiler, known))) {
      if (!isType && ts.isImportSpecifier(declaration!)) this.importAsValue(declaration);
      return;
    }
    this.isBroken ||= !specifier || declaration?.getSourceFile() === file;
    const imports = file.statements.filter(ts.isImportDeclaration);
    const item = `${isType ? 'type ' : ''}${name}`;
    const [first] = imports.flatMap(({ moduleSpecifier, importClause: clause }) =>
      (moduleSpecifier as ts.StringLiteral).text === specifier &&
      !clause?.isTypeOnly &&
      clause?.namedBindings &&
      ts.isNamedImports(clause.namedBindings)
        ? clause.namedBindings.elements
        : [],
    );
    const quote = imports[0]?.moduleSpecifier.getText()[0] ?? "'";
    const line = `import ${isType ? 'type ' : ''}{ ${name} } from ${quote}${specifier}${quote};`;
    const lineEnding = file.text.includes('\r\n') ? '\r\n' : '\n';
    if (first) this.insert(file, first.getStart(), `${item}, `);
    else if (imports.length) this.insert(file, imports.at(-1)!.end, lineEnding + line);
    else this.insert(file, file.statements[0]!.getStart(file, true), line + lineEnding);
  }

  /** Has a file import a declaration. `known` is a specifier that some other file has imported it by. */
  importSymbol(file: ts.SourceFile, symbol: ts.Symbol, isType: boolean, known?: string): void {
    const { compiler } = this;
    const home = symbol.declarations![0]!.getSourceFile();
    const module = home.isDeclarationFile ? undefined : compiler.checker.getSymbolAtLocation(home);
    const isExported = !!module && exportsOf(compiler, module).get(symbol)?.join() === symbol.name;
    const specifier = isExported
      ? relativeSpecifier(compiler, file, home.fileName, false)
      : known?.startsWith('.')
        ? undefined
        : known;
    this.importName(file, symbol.name, specifier, isType, (each) => each === symbol);
  }

  /** The fix, unless it would not compile. */
  toFix(description: string): ts.CodeFixAction[] {
    const changes = [...this.edits].map(([{ fileName }, own]) => ({
      fileName,
      textChanges: own.toSorted((a, b) => a.span.start - b.span.start),
    }));
    return this.isBroken ? [] : [{ fixName: 'typekey', description, changes }];
  }

  /** Takes the `type` off one name of an import, and keeps it on the others. */
  private importAsValue(specifier: ts.ImportSpecifier): void {
    const file = specifier.getSourceFile();
    const clause = specifier.parent.parent;
    const named = (specifier.propertyName ?? specifier.name).getStart();
    if (specifier.isTypeOnly) this.insert(file, specifier.getStart(), '', named - specifier.getStart());
    if (!clause.isTypeOnly) return;
    this.insert(file, clause.getStart(), '', specifier.parent.getStart() - clause.getStart());
    for (const each of specifier.parent.elements) if (each !== specifier) this.insert(file, each.getStart(), 'type ');
  }
}
