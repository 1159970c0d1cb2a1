// What the hosts can tell from the name of a file.
import * as fs from 'node:fs';
import * as path from 'node:path';

/** Whether a path names a declaration file: `a.d.ts`, `a.d.mts` or `a.d.css.ts`. */
export const isDeclaration = (file: string): boolean => /\.d\.([cm]?ts|[^\\/]+\.ts)$/.test(file);

/** Whether a path names TypeScript that a host would compile. */
export const isSource = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file) && !isDeclaration(file);

/** Whether a path lies in an installed package. */
export const isInstalled = (file: string): boolean => /[\\/]node_modules([\\/]|$)/.test(file);

/** Linked into a project, typekey lies outside node_modules. */
const OWN_FOLDER = path.join(__dirname, '../../');

/** Whether a path names JavaScript that a project may include, under `allowJs`. */
export const isOwnJavaScript = (file: string): boolean =>
  /\.([cm]?js|jsx)$/.test(file) && !isInstalled(file) && !file.startsWith(OWN_FOLDER);

/** `a.ts` for the path `a.js`, if only the source is on disk. */
export function sourceBehind(file: string): string | undefined {
  if (!/\.([cm]?js|jsx)$/.test(file) || fs.existsSync(file)) return undefined;
  return ['ts', 'tsx'].map((extension) => file.replace(/jsx?$/, extension)).find((each) => fs.existsSync(each));
}
