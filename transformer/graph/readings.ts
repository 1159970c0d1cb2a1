// One injector expression, read in as many worlds as it takes.
import type * as ts from 'typescript';
import { InjectionError, type Problem } from '../../runtime/errors.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { Refusal } from '../analysis/reasons.js';
import { bare, constantValue, referent } from '../analysis/symbols.js';
import { LinkedInjector, childOf } from './injectors.js';
import { MOST_CALLS } from './reading/calls.js';
import { OpenKey } from './reading/descriptions.js';
import { read } from './reading/expressions.js';
import { Unknown } from './reading/values.js';
import { Unreachable, World } from './world.js';

const MOST_WORLDS = 256;

/** What an expression is in one world; `'unreachable'` if the program throws there before it comes to it. */
type Reading = LinkedInjector | Unknown | 'unreachable';

/** What `compute` gives; or, if it meets a type that has no key or that only run time knows, an unknown value. */
export function attempt<T>(node: ts.Node, compute: () => T): T | Unknown | 'unreachable' {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Unreachable) return 'unreachable';
    if (error instanceof OpenKey || error instanceof Refusal || error instanceof InjectionError)
      return new Unknown(node, 'a key in it is not known');
    if (error instanceof RangeError) return new Unknown(node, 'its rules nest too deep');
    // The runtime trusts its types, so it throws this at an argument that is mistyped, or cast.
    if (error instanceof TypeError) return new Unknown(node, 'an argument in it is not of the kind that its function takes');
    throw error;
  }
}

export class Readings {
  /** Set once a problem has been in every world so far, and there were too many to read them all. */
  gaveUp: Unknown | undefined;
  private readonly known: Reading[] = [];
  private next: boolean[] | undefined = [];
  /** How many calls have been read, in all worlds. */
  private calls = 0;

  constructor(
    private readonly compiler: Compiler,
    private readonly node: ts.Expression,
  ) {}

  /** The reading in each world that the program could come to it in. A later one is made only if it is asked for. */
  *[Symbol.iterator](): Generator<LinkedInjector | Unknown, void, void> {
    for (let index = 0; index < this.known.length || this.next; index++) {
      if (index === MOST_WORLDS || (index === this.known.length && this.calls > MOST_CALLS))
        return yield (this.gaveUp = new Unknown(this.node, 'it depends on too many conditions'));
      const reading = (this.known[index] ??= this.readNext());
      if (reading !== 'unreachable') yield reading;
    }
  }

  /**
   * The problems that every world has. `problemsIn` gives nothing for a world that does not count. Nearly always the
   * first world has none, and is the only one that is read.
   */
  certain(problemsIn: (injector: LinkedInjector) => readonly Problem[] | undefined): readonly Problem[] {
    let common: readonly Problem[] | undefined;
    const identity = ({ code, key, message }: Problem): string =>
      code === 'invalid-rule' ? message.split('\n')[0]! : `${code} ${key?.id}`;
    for (const reading of this) {
      const problems = reading instanceof Unknown ? reading : attempt(this.node, () => problemsIn(reading));
      if (problems instanceof Unknown) return [];
      if (!problems || problems === 'unreachable') continue;
      const here = new Set(problems.map(identity));
      common = (common ?? problems).filter((each) => here.has(identity(each)));
      if (!common.length) break;
    }
    return common ?? [];
  }

  private readNext(): Reading {
    const { compiler, node } = this;
    const { ts } = compiler;
    const world = new World(compiler, this.next);
    const frame = world.frameOf(compiler);
    const value = attempt(node, () => {
      const isChild =
        ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) && node.expression.name.text === 'child';
      if (!isChild) return read(frame, node);
      const parent = read(frame, node.expression.expression);
      return childOf(parent, { node, frame, args: node.arguments.map((each) => () => read(frame, each)) });
    });
    this.next = world.settle();
    this.calls += world.calls.count;
    return value instanceof LinkedInjector || value instanceof Unknown || value === 'unreachable' ? value : new Unknown(node);
  }
}

const readingsAt = memoised((compiler, node: ts.Expression) => new Readings(compiler, node));

/** The readings of an injector. Every use of a constant shares those of the call that made it. */
export function readingsOf(compiler: Compiler, expression: ts.Expression): Readings {
  const node = bare(compiler, expression);
  const value = compiler.ts.isIdentifier(node) ? constantValue(compiler, referent(compiler, node)?.valueDeclaration) : undefined;
  return readingsAt(compiler, value ? bare(compiler, value) : node);
}
