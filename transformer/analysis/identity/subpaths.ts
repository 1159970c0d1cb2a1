// Reads the `exports` of a package.json by Node's rules. test/libraries/exports.test.ts compares it with Node itself.
// The parameters are called `field`, since one called `exports` would hide this module's own once it is CommonJS.

/** `exports` in its long form, in which each key is a subpath such as `.` or `./parts/*`. */
export const subpathMap = (field: unknown): Record<string, unknown> =>
  Object.keys(Object(field) as object).some((key) => key.startsWith('.')) ? (field as Record<string, unknown>) : { '.': field };

/** The key of `exports` that decides where a subpath leads, and the text that its `*` stands for. */
export function matchSubpath(field: unknown, subpath: string): { key: string; star?: string } | undefined {
  const keys = Object.keys(subpathMap(field));
  if (keys.includes(subpath) && !subpath.includes('*') && !subpath.endsWith('/')) return { key: subpath };
  const matches = keys.flatMap((key) => {
    const [prefix, suffix, ...rest] = key.split('*') as [string, ...string[]];
    if (suffix === undefined || rest.length || subpath.length < key.length) return [];
    const star = subpath.slice(prefix.length, subpath.length - suffix.length);
    return prefix + star + suffix === subpath ? [{ key, star }] : [];
  });
  // The pattern with the most text before its `*` wins, and among those the longest.
  return matches.sort((a, b) => b.key.indexOf('*') - a.key.indexOf('*') || b.key.length - a.key.length)[0];
}

const isValidTarget = (target: string): boolean =>
  target.startsWith('./') && !/(^|[\\/])(\.\.?|node_modules)([\\/]|$)/i.test(target.slice(2));

/** `null` means that the subpath is closed; `undefined`, that no condition holds and the search goes on. */
function chooseTarget(value: unknown, holds: (condition: string) => boolean): string | null | undefined {
  if (typeof value === 'string') return isValidTarget(value) ? value : null;
  if (typeof value !== 'object' || value === null) return null;
  if (Array.isArray(value)) {
    const chosen = value.map((each) => chooseTarget(each, holds));
    return chosen.find(Boolean) ?? (chosen.includes(null) || !chosen.length ? null : undefined);
  }
  return Object.entries(value)
    .filter(([condition]) => condition === 'default' || holds(condition))
    .map(([, each]) => chooseTarget(each, holds))
    .find((target) => target !== undefined);
}

/** The file that a subpath leads to, such as `./dist/a.js` for `./a`. Nothing, if the package does not export it. */
export function targetOfSubpath(field: unknown, subpath: string, holds: (condition: string) => boolean): string | undefined {
  const match = matchSubpath(field, subpath);
  const target = match && chooseTarget(subpathMap(field)[match.key], holds);
  if (!target) return undefined;
  return match.star === undefined ? target : target.split('*').join(match.star);
}

/** Every path in a value of `exports`, whatever its conditions. */
export const leavesOf = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : Object.values(Object(value) as object).flatMap(leavesOf);
