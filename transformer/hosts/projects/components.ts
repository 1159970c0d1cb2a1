// Vue and Svelte components. The program sees `Cart.vue` as `Cart.vue.ts`: the same text, with all but its scripts blanked.
// So each position is the same in both, and the edits to the one apply to the other.

export const COMPONENT_EXTENSIONS = ['vue', 'svelte'];

export const isComponent = (file: string): boolean => /\.(vue|svelte)$/.test(file);

/** The component that a file of the program may stand for. */
export const componentBehind = (file: string): string | undefined => /^(.*\.(?:vue|svelte))\.ts$/.exec(file)?.[1];

const COMMENT_OR_SCRIPT = /<!--.*?-->|(<script\b(?:"[^"]*"|'[^']*'|[^'">])*>)(.*?)<\/script\s*>/gs;

interface Script {
  readonly tag: string;
  readonly start: number;
  readonly end: number;
}

/** A component's scripts in TypeScript. */
export function scriptsIn(text: string): Script[] {
  return [...text.matchAll(COMMENT_OR_SCRIPT)].flatMap(({ 1: tag, 2: code, index }) =>
    tag && /\blang=["']?(tsx?|typescript)\b/.test(tag)
      ? [{ tag, start: index + tag.length, end: index + tag.length + code!.length }]
      : [],
  );
}

/** The text that the program sees of a component. */
export function scriptTextOf(text: string): string {
  const blank = (start: number, end?: number): string => text.slice(start, end).replace(/[^\r\n]/g, ' ');
  let result = '';
  for (const { start, end } of scriptsIn(text)) result += blank(result.length, start) + text.slice(start, end);
  return result + blank(result.length);
}

/** Whether the first of two scripts runs for each instance. What is added to it would be out of the other's reach. */
export function startsWithInstanceScript(text: string): boolean {
  const [first, second] = scriptsIn(text);
  return !!second && (/\ssetup\b/.test(first!.tag) || /\s(module\b|context=["']module)/.test(second.tag));
}
