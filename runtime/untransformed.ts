// Which file the transformer has missed, and why it is likely to have.
import { compiledFiles } from './process.js';

interface Host {
  readonly process?: { readonly env?: Readonly<Record<string, string | undefined>> };
  readonly Bun?: unknown;
}

/** The first file of a stack trace that is not typekey's own. Where there is no other, typekey is in the caller's bundle. */
export function callingFile(stack = ''): string | undefined {
  const [first, ...files] = [...stack.matchAll(/(?:\(|@(?=\w+:)|at (?:async )?(?!.*\())(.+):\d+:\d+\)?$/gm)].map(
    (match) => match[1]!,
  );
  const folder = /^(.*[\\/]dist[\\/])(esm[\\/])?runtime[\\/]/.exec(first ?? '')?.[1];
  const isOwn = (file: string): boolean =>
    file === first || (!!folder && file.startsWith(folder) && /^(esm.)?(runtime|adapters)/.test(file.slice(folder.length)));
  const caller = files.find((file) => !isOwn(file));
  return folder ? caller : !caller || /^node:|node_modules/.test(caller) ? first : caller;
}

/** What to do, as far as the file's name and the tools that are running tell. */
export function likelyCause(file = ''): string {
  const { process, Bun } = globalThis as Host;
  const env = process?.env ?? {};
  const isSource = /\.[cm]?tsx?$/.test(file);
  if (env.NEXT_RUNTIME) return "Have the rule for typekey/loader in the config of Next.js cover this file's extension.";
  if (compiledFiles.any && !isSource)
    return 'Other files have their keys, so the calling one was left out of the build, or is stale. Build its package again with the transformer; in a workspace, list that in "references".';
  if (env.JEST_WORKER_ID) return "Set jest's transform to typekey/jest.";
  if (env.VITEST) return 'Add the plugin typekey/vite to the Vitest config.';
  if (Bun) return 'Put typekey/register in the preload of bunfig.toml, and in that of each Worker.';
  return `${isSource ? 'Run the sources with node --import typekey/register. Or add' : 'Add'} { "transform": "typekey/transformer", "transformProgram": true } to plugins in tsconfig.json, and build with tspc; or, on TypeScript 7, with typekey build. A bundler needs typekey's plugin.`;
}
