// A program's conditions are not known while compiling. Each way that they could fall is a scenario, and a problem is
// certain if every scenario has it.
import type * as ts from 'typescript';
import { remember } from '../../../runtime/maps.js';
import type { Compiler } from '../../analysis/compiler.js';
import { referent } from '../../analysis/symbols.js';
import { type FindPublished, escapes } from '../source/escapes.js';
import { Conditions, type Way } from './conditions.js';
import { DummyRegistry } from './dummy-classes.js';
import { readExpression } from './expressions.js';
import { readCompiled } from './library-modules.js';
import {
  Closure,
  type DummyClasses,
  EXTENTS,
  type Extent,
  Frame,
  type Leaf,
  type Scenario,
  Unknown,
  type Value,
} from './values.js';

/** The compiled function that a callee names, if it is a library's and the same in every scenario. */
const publishedFunction: FindPublished = (compiler, callee) => {
  const symbol = referent(compiler, callee);
  const declaration = symbol?.valueDeclaration;
  if (!declaration?.getSourceFile().isDeclarationFile) return undefined;
  const scenario = new ScenarioReader(compiler);
  const value = readCompiled(scenario.frameOf(compiler), symbol!, declaration, callee);
  return value instanceof Closure && !scenario.conditions.chosen.size
    ? { node: value.node, compiler: value.frame.compiler }
    : undefined;
};

export class ScenarioReader implements Scenario {
  readonly conditions: Conditions;
  readonly subjects = new Map<string, ts.Node>();
  leaves: Leaf[] = [];
  injectorFor: Scenario['injectorFor'];
  readonly doubts = new Map<Unknown, Extent>();
  readonly settings = new Set<object>();
  readonly dummies: DummyClasses;
  readonly calls: Scenario['calls'] = { open: [], count: 0 };
  readonly taken = new Map<object, number>();
  readonly picked = new Map<object, string | undefined>();
  readonly read = readExpression;
  /** The id of each unknown value that has been asked about and has no path. */
  private readonly ids = new Map<Unknown, string>();
  /** How often it has come to each place. */
  private readonly visits = new Map<string, number>();
  private readonly frames = new Map<Compiler, Frame>();
  private settled = false;

  /** A condition that is not among the `given` ones holds. */
  constructor(
    readonly compiler: Compiler,
    given: Way = new Map(),
  ) {
    this.conditions = new Conditions(given);
    this.dummies = new DummyRegistry(this.frameOf(compiler));
  }

  frameOf(compiler: Compiler): Frame {
    return remember(this.frames, compiler, () => new Frame(this, compiler));
  }

  mayChange(compiler: Compiler, node: ts.Node): boolean {
    return escapes(compiler, node, publishedFunction);
  }

  another(compiler: Compiler): Scenario {
    return new ScenarioReader(compiler);
  }

  placeOf(node: ts.Node): string {
    const place = `${node.getSourceFile().fileName} ${node.pos} ${node.end} ${this.calls.open.map(({ at }) => at?.end).join()}`;
    this.visits.set(place, (this.visits.get(place) ?? 0) + 1);
    return `${place} ${this.visits.get(place)}`;
  }

  choose(subject: Unknown, question = ''): boolean {
    const { conditions } = this;
    const id = this.idOf(subject) + question;
    const implied = conditions.chosen.has(id) || question ? undefined : this.impliedFor(id, subject);
    if (implied !== undefined) return implied;
    if (this.settled && !conditions.chosen.has(id)) this.doubt(subject, 'everything');
    if (!this.subjects.has(id)) this.subjects.set(id, subject.readAt ?? subject.node);
    return conditions.decide(id);
  }

  isTruthy(value: Value): boolean {
    return value instanceof Unknown ? this.choose(value) : !!value;
  }

  isKnownFalse(value: Unknown): boolean {
    const id = value.path ?? this.ids.get(value);
    return id !== undefined && (this.conditions.chosen.get(id) ?? this.impliedFor(id, value)) === false;
  }

  private idOf(subject: Unknown): string {
    return subject.path ?? remember(this.ids, subject, () => this.placeOf(subject.node));
  }

  /** A value is not `'b'` once it is `'a'`; and it is the last that its type allows, once it is none of the others. */
  private impliedFor(id: string, { rivals }: Unknown): boolean | undefined {
    const { conditions } = this;
    const start = /^.* === (?=("(\\.|[^"])*"|[\w.-]+)$)/s.exec(id)?.[0];
    const others = start ? [...conditions.chosen].filter(([other]) => other.startsWith(start)) : [];
    conditions.note(others.map(([other]) => other));
    if (others.some(([, holds]) => holds)) return false;
    return rivals?.every((each) => conditions.chosen.has(each)) || undefined;
  }

  doubt(subject: Unknown, extent: Extent): void {
    if (EXTENTS.indexOf(extent) >= EXTENTS.indexOf(this.doubts.get(subject) ?? extent)) this.doubts.set(subject, extent);
  }

  /** Ends the reading. No other scenario will explore a condition that is met here later. */
  settle(): void {
    this.settled = true;
  }
}
