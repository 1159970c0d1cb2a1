// The code that takes the place of each `createInjector`, and what can't be written as code.
import type * as ts from 'typescript';
import { required } from '../../runtime/composition/optional.js';
import type { Node } from '../../runtime/graph/model.js';
import { Singleton, Transient } from '../../runtime/scopes/scope.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { reachable } from '../analysis/reachable.js';
import { noteBodyRead } from '../analysis/references.js';
import { type Entry, entriesIn } from '../graph/census/entries.js';
import { type Guard, TooComplex } from '../graph/choice.js';
import { wiringForAllCallers } from '../graph/values/cases.js';
import { Undecided } from '../graph/values/classes.js';
import { rootFrameOf } from '../graph/values/reader.js';
import { classOfDummy } from '../graph/values/rules.js';
import { type Wiring, leavesOf } from '../graph/values/wiring.js';
import { checking, verdictsOn } from '../graph/verdicts/verdicts.js';
import { Keys, NotCompilable, RUNTIME, call, constant, list, literal } from './code.js';
import { Member, asksOfLibraries, checkedNodes, familiesOf, scopedKeys } from './families.js';
import { nameOf, recipeOf, statementOf } from './foreseen.js';
import { FullGraph } from './full-graph.js';
import { NotPlain, PlainGraph } from './plain-graph.js';
import { Creation } from './scenarios.js';
import { ALL_GROUPS, isCompiled, usesOf } from './uses.js';

export interface CompiledInjector {
  readonly call: ts.CallExpression;
  /** The body of a function that takes `modules`, `options` and `site`. */
  readonly body: string;
  /** Whether it reads the last two. */
  readonly takesOptions: boolean;
  readonly keys: Keys;
  readonly refusals: readonly NotCompilable[];
}

const TO_LINKER = 'To leave this injector to the linker, as in a test, put // typekey-ignore before its createInjector.';

const REFUSED: Readonly<Record<string, string>> = {
  onMissing: 'onMissing makes rules while the program runs.',
  mockUnbound: 'mockUnbound serves keys that the build may not know.',
  onBinding: 'onBinding hears of the linking, and a compiled injector does none.',
  onProvision: 'onProvision tells of bindings, and a compiled injector has no record of them.',
  requestInjection: 'requestInjection reads its object while linking. Call injectMembers once the injector is made.',
  fromNest: 'The bridge to Nest needs the linker.',
  extension: 'An extension is code that runs in the linker. A function that returns ordinary rules can be compiled.',
};

function refusedRules({ parts, doubts }: Wiring): NotCompilable[] {
  const rules = [...leavesOf(parts)].flatMap(([{ recipe }]) =>
    Object.hasOwn(REFUSED, nameOf(recipe)) ? new NotCompilable(REFUSED[nameOf(recipe)]!, recipe.node) : [],
  );
  const unknown = doubts.flatMap(({ unknown: { reason, node } }) => {
    if (reason === 'extension') return new NotCompilable(REFUSED['extension']!, node);
    return reason === 'described'
      ? new NotCompilable("The build can't tell whether this class is @injectable(). Make it in a factory.", node)
      : [];
  });
  return [...rules, ...unknown];
}

/** The site that a call of `child` is given. A `RulesProvider` has none. */
function siteOfChild(compiler: Compiler, { node }: Entry): string {
  const added = analyseFile(compiler, node.getSourceFile()).calls.get(node as ts.CallExpression) ?? [];
  return added.flatMap((each) => (each.kind === 'site' ? each.site : []))[0] ?? '';
}

class Family {
  readonly keys = new Keys();
  readonly members = new Map<Creation, Member>();
  private readonly root: Creation;

  constructor(
    private readonly compiler: Compiler,
    member: Member,
    private readonly wirings: ReadonlyMap<Member, Wiring>,
  ) {
    this.root = this.add(member, member, undefined);
  }

  /** `asked` is the member with what is asked of each that it can't be told from. */
  private add(member: Member, asked: Member, parent: Creation | undefined): Creation {
    const creation = new Creation(this.compiler, this.wirings.get(member)!, parent, this.keys);
    this.members.set(creation, asked);
    const children = [...member.children.values()].filter((each) => this.wirings.has(each));
    for (const child of children) {
      const alike = children.filter(
        (each) => siteOfChild(this.compiler, each.entry!) === siteOfChild(this.compiler, child.entry!),
      );
      const merged = Object.assign(new Member(), {
        entry: child.entry,
        asks: alike.flatMap(({ asks }) => asks),
        isAskedBlindly: alike.some((each) => each.isAskedBlindly),
      });
      this.add(child, merged, creation);
    }
    return creation;
  }

  private matching({ foreseen }: Creation): string {
    return call('match', 'modules', constant(foreseen.code()), foreseen.hasFullRules ? `${RUNTIME}.readFull` : undefined);
  }

  /** Whether the graph may be plain, as far as can be told without writing it. */
  private mayBePlain({ arguments: given }: ts.CallExpression): boolean {
    const { compiler } = this;
    const { groups, isLight, isAskedByObjects } = usesOf(compiler)!;
    const isGot = [...this.members.get(this.root)!.asks, ...asksOfLibraries(compiler)].every(({ entry }) => entry === 'get');
    const hasScopes = groups.length > 0 && !isAskedByObjects && groups.every((each) => each === 'scope' || each === 'dispose');
    const isSimple = checkedNodes(compiler).every(
      ({ scope, eager }) => !eager && (scope === Singleton || scope === Transient || (hasScopes && scope.opens)),
    );
    const wraps = this.root.foreseen.all.some((kind) => kind.adds === 'wrapper');
    return isLight && (hasScopes || !groups.length) && given.length < 2 && this.members.size === 1 && isGot && isSimple && !wraps;
  }

  /** What stops the objects of a plain graph. */
  private disposal(): string[] {
    const { compiler } = this;
    const kept = checkedNodes(compiler).filter(({ scope, plan }) => scope !== Transient && !plan.foreign);
    const isNew = ({ plan, targets: [target] }: Node): boolean =>
      plan.kind === 'construct' ||
      (plan.kind === 'link' && target?.scope === Transient && target.plan.kind === 'construct' && !target.onStop);
    const madeElsewhere = kept.filter((each) => !isNew(each));
    const hasValueInTemplate = checkedNodes(compiler).some(
      ({ plan, origin }) => plan.kind === 'value' && origin === 'open-generic',
    );
    if (madeElsewhere.some(({ plan }) => plan.kind !== 'call' || hasValueInTemplate)) throw new NotPlain();
    return [`${RUNTIME}.disposing`, ...(madeElsewhere.length ? [call('claiming', 'r0')] : [])];
  }

  plain(made: ts.CallExpression): string {
    if (!this.mayBePlain(made)) throw new NotPlain();
    const { groups } = usesOf(this.compiler)!;
    const features = groups.includes('dispose') ? this.disposal() : groups.length ? [] : undefined;
    const { foreseen, conditional } = this.root;
    const writer = new PlainGraph(this.compiler, this.keys, this.members);
    // Most modules are one list that is always the same, and the code for those is shorter and quicker.
    const isFixed = foreseen.all.every(
      ({ items, modules, test }) => items.length === 1 && !modules.length && !test && !statementOf(items[0]!.recipe)?.supplied,
    );
    if (isFixed && !conditional.length && !foreseen.hasFullRules && (features?.length ?? 0) < 2) {
      const signatures = constant(list(foreseen.all.map(({ signature }) => literal(signature))));
      return writer.write(this.root, made.arguments.length ? call('matchAll', 'modules', signatures) : '[]', features);
    }
    return `const r0 = ${this.matching(this.root)};\n${writer.write(this.root, call('firsts', 'r0'), features)}`;
  }

  full(): string {
    const { compiler, members } = this;
    const nodes = checkedNodes(compiler);
    const scoped = scopedKeys(compiler);
    const interceptors = [...members.keys()].flatMap(({ foreseen }) =>
      foreseen.all.map(recipeOf).filter((each) => nameOf(each) === 'intercept'),
    );
    const graph = new FullGraph(compiler, this.keys, members);
    graph.showsKeys = interceptors.length > 0 || nodes.some(({ plan, scope }) => plan.kind === 'point' || scope.wrap);
    for (const creation of members.keys()) graph.add(creation);

    const mayOutlive = interceptors.some((each) => scoped.has(statementOf(each)!.plan!.dependencies[0]!.key));
    const asks = [...[...members.values()].flatMap((each) => each.asks), ...asksOfLibraries(compiler)];
    const readsCurrent =
      mayOutlive ||
      asks.some(({ entry, key }) => entry !== 'handle' && entry !== 'scopeOf' && entry !== 'has' && scoped.has(required(key))) ||
      [...members.values()].some((each) => each.isAskedBlindly) ||
      nodes.some(
        ({ scope, plan }) =>
          scope.wrap ??
          plan.dependencies.some(({ mode, key }) => (mode === 'provider' || mode === 'promise') && scoped.has(required(key))),
      );
    const codeOf = (creation: Creation): string => {
      const children = [...members].filter(([each]) => each.parent === creation);
      const written = children.map(([each, { entry }]) =>
        list([literal(siteOfChild(compiler, entry!)), each.foreseen.code(), codeOf(each)]),
      );
      const more = Object.entries({
        children: written.length > 0 && list(written),
        check: mayOutlive && `${RUNTIME}.checkInterceptors`,
        ignoresCurrent: !creation.parent && !readsCurrent && asks.some(({ entry }) => entry === 'handle') && 'true',
      });
      return graph.code(
        creation,
        more.filter((entry): entry is [string, string] => !!entry[1]),
      );
    };

    // A library's code may call any method of an injector that it is given.
    const hasLibraries =
      [...members.keys()].some(({ foreseen }) => foreseen.hasFullRules && usesOf(compiler)!.isLight) ||
      nodes.some(({ plan }) => classOfDummy.get(plan.constructs?.implementation as object)?.[1].compiler.project);
    const groups = graph.givesInjector && hasLibraries ? ALL_GROUPS : usesOf(compiler)!.groups;
    return `return ${call('injector', codeOf(this.root), this.matching(this.root), list(groups.map((each) => call(`${each}Methods`))), 'options', 'site')};`;
  }
}

type Written = Pick<CompiledInjector, 'body' | 'takesOptions' | 'keys'>;

/** The code reads a class's options at run time, so any one way in which they may be will do. */
function write(
  compiler: Compiler,
  made: ts.CallExpression,
  root: Member,
  wirings: ReadonlyMap<Member, Wiring>,
  isPlain = true,
  decided: Guard = true,
): Written {
  rootFrameOf(compiler).reader.classes.decided = decided;
  try {
    const family = new Family(compiler, root, wirings);
    return { body: isPlain ? family.plain(made) : family.full(), takesOptions: !isPlain, keys: family.keys };
  } catch (error) {
    if (error instanceof NotPlain) return write(compiler, made, root, wirings, false, decided);
    if (error instanceof Undecided) return write(compiler, made, root, wirings, isPlain, error.cases[0]);
    throw error;
  }
}

function compile(compiler: Compiler, entry: Entry): CompiledInjector {
  const made = entry.node as ts.CallExpression;
  const root = familiesOf(compiler).children.get(made);
  const members = root ? [...reachable([root], ({ children }) => [...children.values()].filter((each) => each.entry))] : [];
  const refusals = members.flatMap((each) => each.refusals);
  try {
    if (!root) throw new NotCompilable("The build can't tell what its rules are.");
    const wirings = new Map(members.map((each) => [each, wiringForAllCallers(compiler, each.entry!)]));
    refusals.push(...[...wirings.values()].flatMap(refusedRules));
    if (!refusals.length) return { call: made, refusals, ...write(compiler, made, root, wirings) };
  } catch (error) {
    const isProved =
      members.length > 0 &&
      verdictsOn(
        compiler,
        members.map((each) => each.entry!),
      ).every((each) => each.isProved);
    // A graph that is wrong has its own errors, and may be wrong in any way here.
    if (isProved && !(error instanceof NotCompilable || error instanceof TooComplex)) throw error;
    if (isProved)
      refusals.push(error instanceof NotCompilable ? error : new NotCompilable('Its conditions are too many to write out.'));
  }
  // A host may run this file, and never be asked for the one that has the error.
  return {
    call: made,
    refusals,
    body: `${call('unforeseen', '"this injector, which could not be compiled"')};`,
    takesOptions: false,
    keys: new Keys(),
  };
}

/** The compiled injectors of a file. */
export const injectorsIn = memoised((compiler, file: ts.SourceFile): CompiledInjector[] => {
  const entries = usesOf(compiler)?.compiling.includes(file)
    ? entriesIn(compiler, file).filter((each) => isCompiled(compiler, each))
    : [];
  return entries.length ? checking(compiler, () => entries.map((entry) => compile(compiler, entry))) : [];
});

/** Where something can't be compiled, as plain data. */
export type Refusal = readonly [fileName: string, start: number, end: number, message: string];

/** What the injectors that a file makes refuse, in whichever file that is written. A library's is told at the injector. */
export const refusalsFrom = (compiler: Compiler, file: ts.SourceFile): Refusal[] =>
  injectorsIn(compiler, file).flatMap(({ call: made, refusals }) =>
    refusals.map(({ message, node }): Refusal => {
      const own = node?.getSourceFile();
      const at = own && !own.isDeclarationFile && compiler.program.getSourceFile(own.fileName) === own ? node! : made.expression;
      noteBodyRead(compiler, at);
      return [at.getSourceFile().fileName, at.getStart(), at.end, `${message}\n  ${TO_LINKER}`];
    }),
  );
