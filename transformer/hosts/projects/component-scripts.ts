// Finds the scripts of a Vue or Svelte component, with the parser that the project has installed.
import { createRequire } from 'node:module';

export interface Script {
  readonly start: number;
  readonly end: number;
  /** The attributes of its tag. One with no value has `true`. */
  readonly attributes: Readonly<Record<string, string | true | undefined>>;
}

interface VueBlock {
  readonly attrs: Script['attributes'];
  readonly loc: Readonly<Record<'start' | 'end', { readonly offset: number }>>;
}

interface VueParser {
  parse(text: string, options: object): { descriptor: Record<'script' | 'scriptSetup', VueBlock | null> };
}

interface SvelteBlock {
  readonly content: { readonly start: number; readonly end: number };
  readonly attributes: readonly { name: string; value: true | readonly { data: string }[] }[];
}

interface SvelteParser {
  parse(text: string, options: object): Partial<Record<'module' | 'instance', SvelteBlock | null>>;
}

function vueScripts({ parse }: VueParser, text: string): Script[] {
  const { script, scriptSetup } = parse(text, { sourceMap: false }).descriptor;
  return [script, scriptSetup].flatMap((each) =>
    each ? { start: each.loc.start.offset, end: each.loc.end.offset, attributes: each.attrs } : [],
  );
}

function svelteScripts({ parse }: SvelteParser, text: string): Script[] {
  const { module, instance } = parse(text, { modern: true });
  return [module, instance].flatMap((each) => {
    const attributes = each?.attributes.map(({ name, value }) => [name, value === true || value[0]?.data] as const);
    return each ? { start: each.content.start, end: each.content.end, attributes: Object.fromEntries(attributes!) } : [];
  });
}

const COMMENT_OR_SCRIPT = /<!--.*?-->|(<script(?=[\s>])(?:"[^"]*"|'[^']*'|[^'">])*>)(.*?)<\/script\s*>/gs;
const ATTRIBUTE = /\s([\w:-]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g;

/** Svelte's parser refuses what a preprocessor has yet to translate, such as Sass. Preprocessors find scripts by their tags too. */
function scannedScripts(text: string): Script[] {
  return [...text.matchAll(COMMENT_OR_SCRIPT)].flatMap(({ 1: tag, 2: code, index }) => {
    if (!tag) return [];
    const pairs = [...tag.matchAll(ATTRIBUTE)].map(([, name, ...values]) => [name!, values.find(Boolean) ?? true] as const);
    return { start: index + tag.length, end: index + tag.length + code!.length, attributes: Object.fromEntries(pairs) };
  });
}

function allScripts(file: string, text: string): Script[] {
  try {
    const load = createRequire(file);
    return file.endsWith('.vue')
      ? vueScripts(load('vue/compiler-sfc') as VueParser, text)
      : svelteScripts(load('svelte/compiler') as SvelteParser, text);
  } catch {
    return scannedScripts(text);
  }
}

const latest = new Map<string, readonly [text: string, scripts: Script[]]>();

/** A component's scripts in TypeScript, in the order written. `text` has no byte order mark. */
export function scriptsIn(file: string, text: string): Script[] {
  if (latest.get(file)?.[0] !== text) {
    const scripts = allScripts(file, text).filter(
      ({ attributes: { lang, src } }) => /^(tsx?|typescript)$/.test(String(lang)) && !src,
    );
    latest.set(file, [text, scripts.sort((a, b) => a.start - b.start)]);
  }
  return latest.get(file)![1];
}
