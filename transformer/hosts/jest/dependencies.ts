// `jest --watch` runs the tests whose imports lead to an edited file. Left to itself, it passes over `import type`, and
// finds nothing for `./a.js` where there is only `a.ts`.

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;

/** Called by jest, for `dependencyExtractor: 'typekey/jest'`. jest ignores a name that leads nowhere. */
export function extract(code: string, _fileName: string, extractOwn: (code: string) => Iterable<string>): Set<string> {
  const specifiers = [...extractOwn(code), ...Array.from(code.matchAll(SPECIFIER), (match) => match[1]!)];
  return new Set(
    specifiers.flatMap((each) => [each, ...['ts', 'tsx'].map((ending) => each.replace(/(?<=\.[cm]?)jsx?$/, ending))]),
  );
}
