// Reads one injector in as many scenarios as it takes: one for each way that the program's conditions could fall.
import type * as ts from 'typescript';
import type { Problem } from '../../runtime/errors.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import type { Read } from '../analysis/reads.js';
import { bare, constantValue, referent } from '../analysis/symbols.js';
import { MOST_CALLS } from './evaluation/calls.js';
import { LinkedInjector, childOf } from './evaluation/linked-injector.js';
import { ScenarioReader } from './evaluation/scenario.js';
import { Unknown, attempt } from './evaluation/values.js';

const MOST_SCENARIOS = 256;

/** What an expression is in one scenario; `'unreachable'` if the program throws there before it comes to it. */
type Outcome = LinkedInjector | Unknown | 'unreachable';

export class Scenarios {
  /** Set once a problem has been in every scenario so far, and there were too many to read them all. */
  gaveUp: Unknown | undefined;
  private readonly known: Outcome[] = [];
  private next: boolean[] | undefined = [];
  /** How many calls have been read, in all scenarios. */
  private calls = 0;
  /** All that the scenarios have read so far. A later request finds their work done, and depends on it all the same. */
  private readonly reads = new Set<Read>();

  constructor(
    private readonly compiler: Compiler,
    private readonly node: ts.Expression,
  ) {}

  /** The reading in each scenario that the program could come to it in. A later one is made only if it is asked for. */
  *[Symbol.iterator](): Generator<LinkedInjector | Unknown, void, void> {
    for (let index = 0; index < this.known.length || this.next; index++) {
      if (index === MOST_SCENARIOS || (index === this.known.length && this.calls > MOST_CALLS))
        return yield (this.gaveUp = new Unknown(this.node, 'it depends on too many conditions'));
      const reading = (this.known[index] ??= this.readNext());
      if (reading !== 'unreachable') yield reading;
    }
  }

  /** Runs `compute`, which reads scenarios or asks their injectors. */
  reading<T>(compute: () => T): T {
    const { value, reads } = this.compiler.reads.record(compute);
    for (const read of reads ?? []) this.reads.add(read);
    return this.compiler.reads.use({ value, reads: this.reads });
  }

  /**
   * The problems that every scenario has. `problemsIn` gives nothing for a scenario that does not count. Nearly always the
   * first scenario has none, and is the only one that is read.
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

  private readNext(): Outcome {
    const { compiler, node } = this;
    const { ts } = compiler;
    const scenario = new ScenarioReader(compiler, this.next);
    const frame = scenario.frameOf(compiler);
    const value = attempt(node, () => {
      const isChild =
        ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) && node.expression.name.text === 'child';
      if (!isChild) return frame.read(node);
      const parent = frame.read(node.expression.expression);
      return childOf(parent, { node, frame, args: node.arguments.map((each) => () => frame.read(each)) });
    });
    this.next = scenario.settle();
    this.calls += scenario.calls.count;
    return value instanceof LinkedInjector || value instanceof Unknown || value === 'unreachable' ? value : new Unknown(node);
  }
}

const scenariosAt = memoised((compiler, node: ts.Expression) => new Scenarios(compiler, node));

/** The scenarios of an injector. Every use of a constant shares those of the call that made it. */
export function scenariosOf(compiler: Compiler, expression: ts.Expression): Scenarios {
  const node = bare(compiler, expression);
  const value = compiler.ts.isIdentifier(node) ? constantValue(compiler, referent(compiler, node)?.valueDeclaration) : undefined;
  return scenariosAt(compiler, value ? bare(compiler, value) : node);
}
