import type { TypeScript } from '../analysis/compiler.js';

/** Throws unless typekey can analyse with this TypeScript. */
export function checkVersion(ts: Pick<TypeScript, 'version'>): void {
  const [major = 0, minor = 0] = ts.version.split('.').map(Number);
  if (major === 5 || major === 6 || (major === 4 && minor === 9)) return;
  const cure = major < 5 ? 'Upgrade to TypeScript 4.9.5 or later.' : 'Build with `typekey build` in place of tsc.';
  throw new Error(`typekey: the transformer can't run in TypeScript ${ts.version}. ${cure}`);
}
