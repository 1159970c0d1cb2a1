import type { Key } from './keys/key.js';
import { nameOf } from './keys/print.js';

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
}

/** A problem without its chain of requesters: an error code, what is wrong, and lines that say what to do. */
export type Fault = readonly [code: string, summary: string, ...advice: string[]];

/** One line of a chain of requesters. */
export interface Step {
  readonly key: Key;
  readonly note?: string | undefined;
}

const brand = Symbol.for('typekey.error');

/** The class of every error that typekey throws. One error can hold several problems. */
export class InjectionError extends Error {
  /** All that is wrong. `message` joins their messages. */
  declare readonly problems: readonly Problem[];
  /** What the user's constructor, factory or hook threw. */
  declare readonly cause?: unknown;

  constructor(problems: readonly Problem[], options?: { cause?: unknown }) {
    const heading = problems.length > 1 ? `${problems.length} problems\n\n` : '';
    super(heading + problems.map((problem) => problem.message).join('\n\n'), options);
    this.name = 'InjectionError';
    // Not enumerable, or a log would show each message twice, and the insides of each key.
    Object.defineProperties(this, { problems: { value: problems }, [brand]: { value: true } });
  }

  /** @internal An error from another copy of typekey is an instance too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === InjectionError ? brand in Object(value) : super[Symbol.hasInstance](value);
  }
}

/** ` at src/app.ts:12`, if the place is known. */
export const at = (site: string | undefined): string => (site ? ` at ${site}` : '');

const SHOWN_AT_EACH_END = 8;

function drawChain(steps: readonly Step[]): string[] {
  const hidden = steps.length - 2 * SHOWN_AT_EACH_END;
  const shown = hidden > 1 ? [...steps.slice(0, SHOWN_AT_EACH_END), ...steps.slice(-SHOWN_AT_EACH_END)] : steps;
  const rows = shown.map(({ key, note }) => {
    const name = nameOf(key);
    const hasNamesake = shown.some((other) => other.key !== key && nameOf(other.key) === name);
    return { name: hasNamesake ? `${name} (${key.id})` : name, note };
  });
  if (hidden > 1) rows.splice(SHOWN_AT_EACH_END, 0, { name: `… ${hidden} more`, note: undefined });
  return rows.map(({ name, note }, depth) => {
    const branch = depth ? `${'  '.repeat(depth - 1)}└ ${name}` : name;
    return note ? `${branch.padEnd(30)} ${note}` : branch;
  });
}

/** Words a fault, under the chain of requesters that led to it. */
export function problemOf([code, summary, ...advice]: Fault, steps: readonly Step[] = []): Problem {
  const path = steps.map((step) => step.key);
  const chain = steps.length > 1 || steps[0]?.note ? drawChain(steps) : [];
  // If the chain ends in "bound at app.ts:3", the advice "Written at app.ts:3." would only repeat it.
  const said = `${steps[steps.length - 1]?.note?.replace('bound', 'Written')}.`;
  return {
    code,
    message: [`${code}: ${summary}`, ...chain, ...advice.filter((line) => line !== said)].join('\n  '),
    key: path[path.length - 1],
    path,
  };
}

/** The fault of a rule that makes no sense. `site` is where the rule was written. */
export const invalidRule = (site: string | undefined, summary: string, ...advice: string[]): Fault => [
  'invalid-rule',
  summary,
  ...(site ? [`Written${at(site)}.`] : []),
  ...advice,
];

/** The fault that `error` tells of, so that it can be reported again under a chain of requesters. */
export function faultOf(error: unknown): Fault {
  if (!(error instanceof InjectionError)) throw error;
  const { code, message } = error.problems[0]!;
  return [code, ...(message.slice(code.length + 2).split('\n  ') as [string, ...string[]])];
}

/** Throws an `InjectionError` for `fault`, about `key` if that is given. */
export function fail(fault: Fault, key?: Key, options?: { cause?: unknown }): never {
  throw new InjectionError([problemOf(fault, key && [{ key }])], options);
}

/** Throws `not-transformed` for a call of the function `name`, whose arguments the transformer should have filled. */
export function notTransformed(name: string): never {
  const env = (globalThis as { process?: { env?: Record<string, string | undefined> } }).process?.env;
  const cure = env?.JEST_WORKER_ID
    ? "Set jest's transform to typekey/jest."
    : env?.VITEST
      ? 'Add the plugin typekey/vite to the Vitest config.'
      : 'Add { "transform": "typekey/transformer", "transformProgram": true } to plugins in tsconfig.json, and build with tspc; or, on TypeScript 7, with typekey build.';
  fail([
    'not-transformed',
    `this call of ${name} was not rewritten by typekey's transformer`,
    cure,
    'For other tools, and for transpile-only modes, run: npx typekey init',
  ]);
}
