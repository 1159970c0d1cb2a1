// What analysis found, as the values that compiled code would hand to the runtime.
import type * as ts from 'typescript';
import { variable } from '../../../runtime/composition/intern.js';
import { substitute } from '../../../runtime/composition/substitute.js';
import { InjectionError } from '../../../runtime/errors.js';
import type { ClassDescription, Injection as RuntimeInjection } from '../../../runtime/graph/descriptions.js';
import { type Key, isKey } from '../../../runtime/keys/key.js';
import { keepShortest } from '../../../runtime/maps.js';
import { keysById, labels } from '../../../runtime/process.js';
import { patternsOfArgument, patternsOfClass } from '../../analysis/patterns.js';
import type { Argument, Call, ClassResult, Injection, Pattern, Source } from '../../analysis/results.js';
import { bare } from '../../analysis/symbols.js';
import { judgedBy } from '../../constraints/judge.js';
import { keyOfTerm } from '../../constraints/keys.js';
import { flatMap, flatMapAll } from '../choice.js';
import { branchOn, equalityOf, nullishnessOf, readNarrowed, truthOf } from './conditions.js';
import { type Frame, Real, type Single, Unknown, type Value, isPrimitive, realOf, unknownOf } from './model.js';

/** What `compute` gives; or an unknown value, if it needs one, or if the runtime refuses what it is given. */
export function orUnknown(at: ts.Node, compute: () => Value): Value {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Unknown) return error;
    if (error instanceof InjectionError) return new Unknown(at, 'bad-argument');
    throw error;
  }
}

const TYPE_PARAMETER = '?of ';

export const hasTypeParameter = (key: Key): boolean =>
  key.open && (key.head.startsWith(TYPE_PARAMETER) || key.parts.some(hasTypeParameter));

/** Stands for a type parameter of a class or a template, until it is known which object or rule is meant. */
export const typeParameterOf = (owner: ts.Node, index: number): Key =>
  variable(`${TYPE_PARAMETER}${owner.getSourceFile().fileName}:${owner.pos}:${index}`, 'T');

function valueOfSource(frame: Frame, source: Source): Value {
  switch (source.kind) {
    case 'kept':
      return null;
    case 'parameter':
      return frame.read(source.declaration.name as ts.Identifier);
    case 'template':
      return Real.of(frame.of(source.template).variables?.[source.index] ?? typeParameterOf(source.template, source.index));
    case 'local':
      return Real.of(frame.reader.classes.localKeyOf(frame, source.declaration, source.head, source.name));
    case 'own':
      return Real.of(typeParameterOf(source.owner, source.index));
  }
}

/** Makes keys and descriptions, once the type parameters in them have their values. */
export class Describer {
  constructor(
    private readonly frame: Frame,
    private readonly valueOf = (source: Source): Value => valueOfSource(frame, source),
  ) {}

  readonly key = ({ term, sources, labels: written }: Pattern): Key => {
    const key = keyOfTerm(this.frame.compiler, term);
    for (const [id, label] of written ?? []) {
      const part = keysById.get(id) as Key | undefined;
      if (part) keepShortest(labels, part, label);
    }
    const values = sources.map((each) => this.valueOf(each));
    const open = sources.find((_, index) => values[index] !== null && !isKey(realOf(values[index])));
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- `orUnknown` gives it as a value.
    if (open) throw new Unknown((open as Extract<Source, { kind: 'parameter' }>).declaration, 'type-parameter');
    return substitute(key, values.map(realOf) as Key[]);
  };

  injections(injections: readonly Injection[]): RuntimeInjection[] {
    return injections.map(({ key, name, site }) => [this.key(key), name, site]);
  }

  /** It has no maker: nothing is ever built. */
  class({ key, parameters, bases = [] }: ClassResult): ClassDescription {
    if (!parameters) return [this.key(key)];
    const passed = bases.map(({ head, args }) => [head, ...args.map((each) => (each ? this.key(each) : null))] as const);
    return [this.key(key), this.injections(parameters), undefined, passed];
  }
}

/** What `describe` makes of these keys, for each value that their `Reified` parameters may have. */
function described(frame: Frame, patterns: readonly Pattern[], at: ts.Node, describe: (describer: Describer) => unknown): Value {
  const parameters = [
    ...new Set(patterns.flatMap(({ sources }) => sources.flatMap((each) => (each.kind === 'parameter' ? each.declaration : [])))),
  ];
  return flatMapAll<Single, Single>(
    parameters.map(({ name }) => frame.read(name as ts.Identifier)),
    (values) => {
      const open = values.findIndex((each) => !isKey(realOf(each)));
      if (open >= 0) return unknownOf(values[open], at);
      const valueOf = (source: Source): Value =>
        source.kind === 'parameter' ? values[parameters.indexOf(source.declaration)] : valueOfSource(frame, source);
      return orUnknown(at, () => Real.of(describe(new Describer(frame, valueOf))));
    },
  );
}

/** What `take` gives for the branch of `expression` that gives its value. */
function byBranch(frame: Frame, expression: ts.Expression, take: (branch: ts.Expression) => Value): Value {
  const { ts } = frame.compiler;
  const node = bare(frame.compiler, expression);
  const within = (branch: ts.Expression) => (): Value => byBranch(frame, branch, take);
  const truth = (condition: ts.Expression): Value => truthOf(readNarrowed(frame, condition), condition);
  if (ts.isConditionalExpression(node)) return branchOn(truth(node.condition), within(node.whenTrue), within(node.whenFalse));
  const kind = ts.isBinaryExpression(node) && node.operatorToken.kind;
  const { left, right } = node as ts.BinaryExpression;
  if (kind === ts.SyntaxKind.BarBarToken) return branchOn(truth(left), within(left), within(right));
  if (kind !== ts.SyntaxKind.QuestionQuestionToken) return take(expression);
  return branchOn(nullishnessOf(frame, readNarrowed(frame, left), left), within(right), within(left));
}

/** The name under which `table[name]` picks, as a choice among `names`. With any other name, it is `undefined`. */
export function pickedName(
  frame: Frame,
  { argumentExpression: node }: ts.ElementAccessExpression,
  names: readonly string[],
): Value {
  return flatMap(readNarrowed(frame, node), (name): Value => {
    if (!(name instanceof Unknown)) return isPrimitive(name) ? String(name) : new Unknown(node);
    const isNumber = (each: string): boolean =>
      String(Number(each)) === each &&
      !!(frame.compiler.checker.getTypeAtLocation(node).flags & frame.compiler.ts.TypeFlags.NumberLike);
    return names.reduceRight<Value>(
      (rest, each) =>
        branchOn(
          equalityOf(name, isNumber(each) ? Number(each) : each, node),
          () => each,
          () => rest,
        ),
      undefined,
    );
  });
}

/** The value of an argument that the transformer fills. */
export function filledArgument(frame: Frame, argument: Argument, call: Call): Value {
  const ofClass = (own: ClassResult | undefined): Value =>
    own ? described(frame, patternsOfClass(own), call, (describer) => describer.class(own)) : null;
  const of = (describe: (describer: Describer) => unknown): Value =>
    described(frame, patternsOfArgument(argument), call, describe);
  switch (argument.kind) {
    case 'skipped':
      return undefined;
    case 'site':
      return argument.site;
    case 'variables':
      return Real.of(argument.names);
    case 'key':
      return of((describer) => describer.key(argument.key));
    case 'class':
      return ofClass(argument.described);
    case 'parameters':
      return of((describer) => describer.injections(argument.parameters));
    case 'signature':
      return of((describer) => [argument.method ?? null, describer.injections(argument.parameters)]);
    case 'classes':
      return of(({ key }) => argument.found.map((keys) => keys.map(key)));
    case 'constraints':
      return described(
        frame,
        argument.bounds.flatMap((each) => each?.key ?? []),
        call,
        ({ key }) =>
          judgedBy(
            frame.reader.project,
            argument.bounds.map((each) => (each ? [key(each.key), each.text, each.widens] : null)),
          ),
      );
    case 'pick':
      return flatMap(pickedName(frame.around(argument.access), argument.access, [...argument.entries.keys()]), (name) =>
        ofClass(argument.entries.get(name as string)),
      );
    case 'branches':
      return byBranch(
        frame,
        call.arguments!.find((each) => each.pos <= argument.branches[0]!.node.pos && argument.branches[0]!.node.end <= each.end)!,
        (branch) => filledArgument(frame, argument.branches.find(({ node }) => node === branch)!.argument, call),
      );
  }
}
