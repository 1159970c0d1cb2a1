// A compiled library's constraints. Its declarations don't show them, so its code carries each in a string that any bundler leaves whole.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { intern } from '../../runtime/composition/intern.js';
import { type Row, keys } from '../../runtime/emitted.js';
import type { Key } from '../../runtime/keys/key.js';
import { remember } from '../../runtime/maps.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { stampOf } from '../analysis/disk.js';
import { dependsOnTypekey, ownPackage, packageOf } from '../analysis/identity/packages.js';
import { reachable } from '../analysis/reachable.js';
import { referencedSource } from '../analysis/identity/references.js';
import { leavesOf } from '../analysis/identity/subpaths.js';
import { joinPaths } from '../analysis/paths.js';
import type { Bound } from '../analysis/results.js';
import { type Term, termsWithin } from '../analysis/types/term.js';

type Tree = readonly [form: Key['form'], head: string, name: string, parts: readonly Tree[], detail?: Key['detail'] | null];

const MARK = 'typekey-constraint:';

const treeOf = ({ form, head, name, parts, detail }: Term): Tree => [
  form,
  head,
  name,
  parts.map(treeOf),
  typeof detail === 'bigint' ? null : detail,
];
const keyOfTree = ([form, head, name, parts, detail]: Tree): Key =>
  intern(form, head, name, parts.map(keyOfTree), detail ?? undefined);

/** The string for a constraint. Nothing, if its type contains itself. */
export function publishedForm({ key: { term }, widens }: Bound): string | undefined {
  if ([...termsWithin(term)].some(({ recursive }) => recursive)) return undefined;
  return MARK + Buffer.from(JSON.stringify([treeOf(term), widens])).toString('base64url');
}

export function readPublished(text: string): { key: Key; widens: boolean } {
  const [tree, widens] = JSON.parse(Buffer.from(text.slice(MARK.length), 'base64url').toString()) as [Tree, boolean];
  return { key: keyOfTree(tree), widens };
}

interface Script {
  readonly stamp: string;
  readonly constraints: string[];
  readonly imports: string[];
  /** The text of each table of keys. */
  readonly tables: string[];
}

/** The array that begins at `start`. */
function arrayAt(text: string, start: number): string {
  const tokens = Object.assign(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[[\]]/g, { lastIndex: start });
  for (let depth = 0, token; (token = tokens.exec(text)?.[0]);)
    if ((depth += token === '[' ? 1 : token === ']' ? -1 : 0) === 0) break;
  return text.slice(start, tokens.lastIndex);
}

/** What has been found in each script, with its stamp. A watcher asks after every edit. */
const scanned = new Map<string, Script>();

function scan({ ts, disk }: Compiler, script: string): Script {
  disk.consults(script);
  const stamp = stampOf(script);
  if (scanned.get(script)?.stamp === stamp) return scanned.get(script)!;
  const text = (stamp.startsWith('file') && ts.sys.readFile(script)) || '';
  const stems = [...text.matchAll(/(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"']*)/g)].map(([, each]) =>
    joinPaths(path.posix.dirname(script), each!),
  );
  const imports = stems.flatMap((stem) => (/\.[cm]?js$/.test(stem) ? [stem] : [`${stem}.js`, `${stem}/index.js`]));
  const tables = [...text.matchAll(/\(\s*(?=\[\s*\[\s*"(?:type|class|primitive|shape|variable)",)/g)].map(({ index, 0: match }) =>
    arrayAt(text, index + match.length),
  );
  scanned.set(script, { stamp, constraints: text.match(new RegExp(`${MARK}[\\w-]{8,}`, 'g')) ?? [], imports, tables });
  return scanned.get(script)!;
}

const mentionsTypekey = new WeakMap<ts.SourceFile, boolean>();

/** The code of each compiled library whose declarations name typekey, as those of its modules do. */
const scriptsOf = memoised((compiler, _: void): Script[] => {
  const scripts = new Set<string>();
  for (const file of compiler.program.getSourceFiles()) {
    if (!file.isDeclarationFile || !remember(mentionsTypekey, file, () => /["']typekey["']/.test(file.text))) continue;
    const home = packageOf(compiler, file.fileName);
    if (!referencedSource(compiler, file.fileName) && (home === ownPackage(compiler) || !dependsOnTypekey(home))) continue;
    const bundles = leavesOf([home.manifest.exports, home.manifest['main']]).filter((target) => /^[^*]*\.[cm]?js$/.test(target));
    scripts.add(file.fileName.replace(/\.d\.([cm]?)ts$/, '.$1js'));
    if (home !== ownPackage(compiler)) for (const each of bundles) scripts.add(joinPaths(home.folder, each));
  }
  return [...reachable(scripts, (script) => scan(compiler, script).imports)].map((script) => scan(compiler, script));
});

export const publishedConstraints = (compiler: Compiler): string[] =>
  [...new Set(scriptsOf(compiler).flatMap((each) => each.constraints))].sort();

/** The keys of each of the libraries' files. */
export const publishedTables = memoised((compiler, _: void): Key[][] => {
  const { ts } = compiler;
  const rowsOf = (text: string): Row[] => ts.convertToObject(ts.parseJsonText('table.json', text), []) as Row[];
  return scriptsOf(compiler).flatMap(({ tables }) => tables.map((text) => keys(rowsOf(text))));
});
