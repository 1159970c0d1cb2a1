// A program's conditions are not known while compiling. Each way that they could fall is a scenario, and a problem is
// certain if every scenario has it.
import type * as ts from 'typescript';
import { remember } from '../../../runtime/maps.js';
import type { Compiler } from '../../analysis/compiler.js';
import { referent } from '../../analysis/symbols.js';
import { type FindPublished, escapes } from '../source/escapes.js';
import { DummyRegistry } from './dummy-classes.js';
import { readExpression } from './expressions.js';
import { readCompiled } from './library-modules.js';
import { Closure, type DummyClasses, EXTENTS, type Extent, Frame, type Scenario, Unknown, type Value } from './values.js';

/** The compiled function that a callee names, if it is a library's and the same in every scenario. */
const publishedFunction: FindPublished = (compiler, callee) => {
  const symbol = referent(compiler, callee);
  const declaration = symbol?.valueDeclaration;
  if (!declaration?.getSourceFile().isDeclarationFile) return undefined;
  const scenario = new ScenarioReader(compiler);
  const value = readCompiled(scenario.frameOf(compiler), symbol!, declaration, callee);
  return value instanceof Closure && !scenario.choices.length ? { node: value.node, compiler: value.frame.compiler } : undefined;
};

export class ScenarioReader implements Scenario {
  readonly choices: boolean[] = [];
  readonly conditions: Unknown[] = [];
  readonly doubts = new Map<Unknown, Extent>();
  readonly settings = new Set<object>();
  readonly dummies: DummyClasses;
  readonly calls: Scenario['calls'] = { open: [], count: 0 };
  readonly taken = new Map<object, number>();
  readonly read = readExpression;
  private readonly truths = new Map<Unknown, boolean>();
  private readonly frames = new Map<Compiler, Frame>();
  private settled = false;

  /** The first choices are `given`; any further ones are true. */
  constructor(
    readonly compiler: Compiler,
    private readonly given: readonly boolean[] = [],
  ) {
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

  choose(subject: Unknown): boolean {
    if (this.settled) this.doubt(subject, 'everything');
    this.conditions.push(subject);
    this.choices.push(this.given[this.choices.length] ?? true);
    return this.choices.at(-1)!;
  }

  isTruthy(value: Value): boolean {
    return value instanceof Unknown ? remember(this.truths, value, () => this.choose(value)) : !!value;
  }

  isKnownFalse(value: Unknown): boolean {
    return this.truths.get(value) === false;
  }

  doubt(subject: Unknown, extent: Extent): void {
    if (EXTENTS.indexOf(extent) >= EXTENTS.indexOf(this.doubts.get(subject) ?? extent)) this.doubts.set(subject, extent);
  }

  /** Gives the choices of the next scenario, if there is one. No other scenario will explore a choice that is made here later. */
  settle(): boolean[] | undefined {
    this.settled = true;
    const last = this.choices.lastIndexOf(true);
    return last < 0 ? undefined : [...this.choices.slice(0, last), false];
  }
}
