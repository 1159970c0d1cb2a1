// What analysis reads of the checker beyond its public API, on each version of TypeScript that is at hand.
import { createRequire } from 'node:module';
import type * as ts from 'typescript';
import { Compiler } from '../../dist/transformer/analysis/compiler.js';
import * as internals from '../../dist/transformer/analysis/internals.js';

const SOURCE = `
  import './nowhere';
  type Handler<T> = (event: T) => void;
  type Outer = Handler<1>;
  type Flags<T> = { [K in keyof T]: 0 };
  type MappedOuter = Flags<{ a: 1 }>;
  type Any = any;
  type Broken = Missing;
  type Renamed = { [K in 'a' | 'b' as \`x\${K}\`]: 1 };
  type Generic = <T, K extends keyof T>(this: 1) => void;
  type Frozen = { readonly [K in 'a']: 1 };
  type Thawed = { -readonly [K in keyof Declared]: 1 };
  type Declared = { readonly a: 1 };
  declare const tag: unique symbol;
  type Tagged = { [K in typeof tag]: 1 };
  declare const either: ((a: 1, b?: 2, ...c: 3[]) => void) | ((a: 4) => void);
  type Combined = typeof either;
  type Optionals = { a?: 1; b?: 1 | undefined };
  export default class {}`;

describe.each(['typescript', '@typescript/typescript6'])('%s', (name) => {
  const typescript = createRequire(__filename)(name) as typeof ts;
  const options = { strict: true, exactOptionalPropertyTypes: true, lib: ['lib.es5.d.ts'], types: [] };
  const host = typescript.createCompilerHost(options);
  const file = typescript.createSourceFile('/main.ts', SOURCE, typescript.ScriptTarget.ES2022);
  const program = typescript.createProgram(['/main.ts'], options, {
    ...host,
    getSourceFile: (fileName, version) => (fileName === '/main.ts' ? file : host.getSourceFile(fileName, version)),
  });
  const compiler = new Compiler(typescript, program);
  const checker = program.getTypeChecker();
  const aliases = file.statements.filter(typescript.isTypeAliasDeclaration);
  const typeOf = (alias: string) => checker.getTypeFromTypeNode(aliases.find((each) => each.name.text === alias)!.type);
  const text = (type: ts.Type | undefined) => type && checker.typeToString(type);
  const propertyOf = (alias: string) => typeOf(alias).getProperties()[0];
  const signatureOf = (alias: string) => typeOf(alias).getCallSignatures()[0];

  const TESTS: Record<keyof typeof internals, () => [actual: unknown, expected: unknown]> = {
    argumentFor: () => [
      [
        ['Outer', 'Handler'],
        ['MappedOuter', 'Flags'],
      ].map(([outer, inner]) => text(internals.argumentFor(typeOf(outer), typeOf(inner).aliasTypeArguments![0]))),
      ['1', '{ a: 1; }'],
    ],
    uninstantiated: () => [
      ['Outer', 'Handler'].map((each) => internals.uninstantiated(typeOf(each)) === typeOf('Handler')),
      [true, true],
    ],
    intrinsicName: () => [
      ['Any', 'Broken', 'Outer'].map((each) => internals.intrinsicName(typeOf(each))),
      ['any', 'error', undefined],
    ],
    mappedKeys: () => [internals.mappedKeys(compiler, typeOf('Renamed')).map(text), ['"a" | "b"', '`x${K}`']],
    declaredConstraint: () => [
      signatureOf('Generic').typeParameters!.map((each) => text(internals.declaredConstraint(compiler, each))),
      [undefined, 'keyof T'],
    ],
    madeReadonly: () => [
      ['Frozen', 'Thawed', 'Declared'].map((each) => internals.madeReadonly(compiler, propertyOf(each))),
      [true, false, undefined],
    ],
    madeParameter: () => [
      signatureOf('Combined').parameters.map(internals.madeParameter),
      [
        { optional: false, rest: false },
        { optional: true, rest: false },
        { optional: false, rest: true },
      ],
    ],
    nameTypeOf: () => [internals.nameTypeOf(propertyOf('Tagged'))?.symbol.name, 'tag'],
    thisParameterOf: () => [
      ['Generic', 'Outer'].map((each) => internals.thisParameterOf(signatureOf(each))?.name),
      ['this', undefined],
    ],
    withModifiers: () => {
      const node = file.statements.at(-1) as ts.ClassDeclaration & { id: number };
      const checked = aliases[0].type as ts.Node & { id?: number };
      checker.getTypeFromTypeNode(aliases[0].type);
      const flags = typescript.getCombinedModifierFlags(node);
      const view = internals.withModifiers(node, typescript.factory.createNodeArray([]));
      view.id = 1e6;
      return [
        [typescript.getCombinedModifierFlags(view), typescript.getCombinedModifierFlags(node), node.id, !!checked.id],
        [0, flags, 1e6, true],
      ];
    },
    isWrittenUndefined: () => [
      typeOf('Optionals')
        .getProperties()
        .map((each) =>
          (checker.getTypeOfSymbol(each) as ts.UnionType).types.some((member) => internals.isWrittenUndefined(compiler, member)),
        ),
      [false, true],
    ],
    boundSymbol: () => [internals.boundSymbol(file.statements.at(-1)!)?.name, 'default'],
    resolutionsOf: () => {
      const names: string[] = [];
      internals.resolutionsOf(program, file)!.forEach((_, name) => names.push(name));
      return [names, ['./nowhere']];
    },
    factoriesOf: () => {
      const factories = internals.factoriesOf(compiler);
      const union = factories.getUnionType([factories.getStringLiteralType('x'), factories.getStringLiteralType('y')]);
      return [text(union), '"x" | "y"'];
    },
    propertyOfType: () => {
      const members = new Map([['made', internals.propertyOfType(compiler, 'made', typeOf('Declared'))]]);
      return [text(internals.factoriesOf(compiler).createAnonymousType(undefined, members, [], [], [])), '{ made: Declared; }'];
    },
    instantiate: () => {
      const generic = typeOf('Handler');
      const instance = internals.instantiate(compiler, generic, generic.aliasTypeArguments!, [typeOf('Declared')]);
      return [text(checker.getTypeOfSymbol(instance.getCallSignatures()[0].parameters[0])), 'Declared'];
    },
  };

  test.each(Object.keys(internals))('%s', (member) => {
    const [actual, expected] = TESTS[member as keyof typeof internals]();
    expect(actual).toEqual(expected);
  });
});
