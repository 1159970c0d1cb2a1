// How a call went wrong, in forms that are short to compare.
import { InjectionError } from 'typekey';

function checked(error: unknown): InjectionError {
  if (error instanceof InjectionError) return error;
  throw error;
}

export function thrown(action: () => unknown): InjectionError {
  try {
    action();
  } catch (error) {
    return checked(error);
  }
  throw new Error('nothing was thrown');
}

export const rejected = (work: Promise<unknown>): Promise<InjectionError> =>
  work.then(() => Promise.reject(new Error('nothing was thrown')), checked);

/** Each problem as `code: A > B`, with its path. */
export const outline = (error: Pick<InjectionError, 'problems'>): string[] =>
  error.problems.map(({ code, path }) => (path.length ? `${code}: ${path.join(' > ')}` : code));

export const problems = (action: () => unknown): string[] => outline(thrown(action));

export function raise(error: unknown): never {
  throw error;
}

/** Lets all that is not waiting for a gate run to its end. */
export const idle = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** A promise that the test settles. */
export function gate(): { passed: Promise<void>; open(): void } {
  let open!: () => void;
  return { passed: new Promise((resolve) => (open = resolve)), open };
}
