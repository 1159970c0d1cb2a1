import type { Key } from './keys/key.js';
import { nameOf } from './keys/print.js';
import { callingFile, likelyCause } from './untransformed.js';

/** One thing that is wrong, in an `InjectionError` or in the graph that `inspect` gives. */
export interface Problem {
  /** Such as `missing-binding`. The manual lists each code with its cure. */
  readonly code: string;
  /** The code, what is wrong, who asked, and what to do. */
  readonly message: string;
  /** The key that the problem is about, if there is one. */
  readonly key: Key | undefined;
  /** The keys that led to the problem, from the first one that was asked for down to `key`. */
  readonly path: readonly Key[];
  /** @internal What the message was made from. A problem from an older copy of typekey has neither. */
  readonly fault?: Fault;
  /** @internal */
  readonly steps?: readonly Step[];
}

/** A problem without its chain of requesters: an error code, what is wrong, and lines that say what to do. */
export type Fault = readonly [code: string, summary: string, ...advice: string[]];

/** One line of a chain of requesters. */
export interface Step {
  readonly key: Key;
  /** How it is asked for, and where: `parameter orders`. */
  readonly role?: string | undefined;
  readonly site?: string | undefined;
  /** The parameter or the field. */
  readonly name?: string | undefined;
  readonly boundAt?: string | undefined;
}

/** How many problems an error's message shows. */
const MOST_SHOWN = 20;

const brand = Symbol.for('typekey.error');

/** The class of every error that typekey throws. One error can hold several problems. */
export class InjectionError extends Error {
  /** All that is wrong. `message` joins the messages of the first 20. */
  declare readonly problems: readonly Problem[];
  /** What the user's constructor, factory or hook threw. */
  declare readonly cause?: unknown;

  constructor(problems: readonly Problem[], options?: { cause?: unknown }) {
    const { length } = problems;
    const shown = problems.slice(0, MOST_SHOWN).map((problem) => problem.message);
    if (length > 1) shown.unshift(`${length} problems`);
    if (length > MOST_SHOWN) shown.push(`and ${length - MOST_SHOWN} more: see the error's problems`);
    super(shown.join('\n\n'), options);
    this.name = 'InjectionError';
    // Not enumerable, or a log would show each message twice, and the insides of each key.
    Object.defineProperties(this, { problems: { value: problems }, [brand]: { value: true } });
  }

  /** @internal An error from another copy of typekey is an instance too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === InjectionError ? brand in Object(value) : super[Symbol.hasInstance](value);
  }
}

/** @internal An error of one line. It brings none of the code that words a chain into a bundle. */
export const shortError = (code: string, summary: string, options?: { cause?: unknown }): InjectionError =>
  new InjectionError([{ code, message: `${code}: ${summary}`, key: undefined, path: [] }], options);

/** ` at src/app.ts:12`, if the place is known. */
export const at = (site: string | undefined): string => (site ? ` at ${site}` : '');

const MOST_LISTED = 5;

/** Cuts a long list short, and says how many lines it left out. */
export const atMost = (lines: string[], and = 'and'): string[] =>
  lines.length > MOST_LISTED ? [...lines.slice(0, MOST_LISTED), `${and} ${lines.length - MOST_LISTED} more`] : lines;

/** What a chain says beside a key. */
export const noteOf = ({ role, site, boundAt }: Step): string | undefined =>
  role ? (site ? `${role}, ${site}` : role) : boundAt && `bound at ${boundAt}`;

const SHOWN_AT_EACH_END = 8;

function drawChain(steps: readonly Step[]): string[] {
  const hidden = steps.length - 2 * SHOWN_AT_EACH_END;
  const shown = hidden > 1 ? [...steps.slice(0, SHOWN_AT_EACH_END), ...steps.slice(-SHOWN_AT_EACH_END)] : steps;
  const rows = shown.map((step) => {
    const { key } = step;
    const name = nameOf(key);
    const hasNamesake = shown.some((other) => other.key !== key && nameOf(other.key) === name);
    return { name: hasNamesake ? `${name} (${key.id})` : name, note: noteOf(step) };
  });
  if (hidden > 1) rows.splice(SHOWN_AT_EACH_END, 0, { name: `… ${hidden} more`, note: undefined });
  return rows.map(({ name, note }, depth) => {
    const branch = depth ? `${'  '.repeat(depth - 1)}└ ${name}` : name;
    return note ? `${branch.padEnd(30)} ${note}` : branch;
  });
}

/** Words a fault, under the chain of requesters that led to it. */
export function problemOf(fault: Fault, steps: readonly Step[] = []): Problem {
  const [code, summary, ...advice] = fault;
  const last = steps[steps.length - 1];
  const chain = last && (steps.length > 1 || noteOf(last)) ? drawChain(steps) : [];
  // If the chain ends in "bound at app.ts:3", the advice "Written at app.ts:3." would only repeat it.
  const said = !last?.role && writtenAt(last?.boundAt);
  const message = [`${code}: ${summary}`, ...chain, ...advice.filter((line) => line !== said)].join('\n  ');
  const problem = { code, message, key: last?.key, path: steps.map((step) => step.key) };
  return Object.defineProperties(problem, { fault: { value: fault }, steps: { value: steps } });
}

const writtenAt = (site: string | undefined): string => `Written${at(site)}.`;

/** The fault of a rule that makes no sense. `site` is where the rule was written. */
export const invalidRule = (site: string | undefined, summary: string, ...advice: string[]): Fault => [
  'invalid-rule',
  summary,
  ...(site ? [writtenAt(site)] : []),
  ...advice,
];

/** The fault that `error` tells of, so that it can be reported again under a chain of requesters. */
export function faultOf(error: unknown): Fault {
  if (!(error instanceof InjectionError)) throw error;
  const { code, message, fault } = error.problems[0]!;
  return fault ?? [code, message.replace(`${code}: `, '')];
}

/** Throws an `InjectionError` for `fault`, about `key` if that is given. */
export function fail(fault: Fault, key?: Key, options?: { cause?: unknown }): never {
  throw new InjectionError([problemOf(fault, key && [{ key }])], options);
}

/** Throws `not-transformed` for a call of the function `name`, whose arguments the transformer should have filled. */
export function notTransformed(name: string): never {
  const file = callingFile(new Error().stack);
  fail([
    'not-transformed',
    `this call of ${name} was not rewritten by typekey's transformer`,
    likelyCause(file),
    ...(file ? [`The call is in ${file}.`] : []),
    'For other tools, and for transpile-only modes, run: npx typekey init',
  ]);
}
