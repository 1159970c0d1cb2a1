// A program's conditions are not known while compiling. Each way that they could fall is a world, and a problem is
// certain if every world has it.
import { remember } from '../../runtime/maps.js';
import type { Compiler } from '../analysis/compiler.js';
import { Frame } from './reading/frame.js';
import { StandIns } from './reading/stand-ins.js';
import { Unknown, type Value } from './reading/values.js';

/**
 * Which problems an unknown value might cure: a hook that has no scope; all that have to do with scopes and arguments; or
 * nearly every one.
 */
const EXTENTS = ['hooks', 'details', 'everything'] as const;
export type Extent = (typeof EXTENTS)[number];

/** Ends the reading of a world in which the program throws before it comes to the call at hand. */
export class Unreachable extends Error {}

export class World {
  /** How each unknown condition falls, in the order met. */
  readonly choices: boolean[] = [];
  readonly conditions: Unknown[] = [];
  /** What could not be followed. */
  readonly doubts = new Map<Unknown, Extent>();
  /** The declarations of the flags, lists and options whose values are known, and went into the rules. */
  readonly settings = new Set<object>();
  readonly standIns: StandIns;
  /** The calls that are being read, each with the number of choices made before it; and how many calls have been read. */
  readonly calls = { open: [] as { callee: object; choices: number }[], count: 0 };
  /** When each branch of a conditional was last taken. */
  readonly taken = new Map<object, number>();
  private readonly truths = new Map<Unknown, boolean>();
  private readonly frames = new Map<Compiler, Frame>();
  private settled = false;

  /** The first choices are `given`; any further ones are true. */
  constructor(
    compiler: Compiler,
    private readonly given: readonly boolean[] = [],
  ) {
    this.standIns = new StandIns(this.frameOf(compiler));
  }

  /** The outermost frame of a program: the project's, or a compiled library's. */
  frameOf(compiler: Compiler): Frame {
    return remember(this.frames, compiler, () => new Frame(this, compiler));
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

  /** Whether an unknown value has already fallen false, as the left of an `&&` does. */
  isKnownFalse(value: Unknown): boolean {
    return this.truths.get(value) === false;
  }

  doubt(subject: Unknown, extent: Extent): void {
    if (EXTENTS.indexOf(extent) >= EXTENTS.indexOf(this.doubts.get(subject) ?? extent)) this.doubts.set(subject, extent);
  }

  /** Gives the choices of the next world, if there is one. No other world will explore a choice that is made here later. */
  settle(): boolean[] | undefined {
    this.settled = true;
    const last = this.choices.lastIndexOf(true);
    return last < 0 ? undefined : [...this.choices.slice(0, last), false];
  }
}
