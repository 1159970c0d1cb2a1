// Vue and Svelte components. The program sees the same text, with all but its scripts blanked. So each position is the same in
// both, and the edits to the one apply to the other.
import type * as ts from 'typescript';
import type { TypeScript } from '../../analysis/compiler.js';
import { COMPONENT_PARAMETER, componentBehind } from '../../analysis/component-names.js';
import type { TextOptions } from '../../emission/text.js';
import { type Script, scriptsIn } from './component-scripts.js';

export const COMPONENT_EXTENSIONS = ['vue', 'svelte'];

/** The start of the text that the program sees. With or without an import, a component's names are its own. */
export function scriptTextOf(component: string, text: string): string {
  const blank = (start: number, end?: number): string => text.slice(start, end).replace(/[^\r\n]/g, ' ');
  let result = '';
  for (const { start, end } of scriptsIn(component, text)) result += blank(result.length, start) + text.slice(start, end);
  return `${result}${blank(result.length)}\nexport {};`;
}

/** Declares each name of `generic="T"`, which would otherwise be unknown, or be taken for a global type. */
function typeParametersText(ts: TypeScript, { attributes: { generic, generics = generic } }: Script): string {
  if (typeof generics !== 'string') return '';
  const [holder] = ts.createSourceFile('generics.ts', `function f<${generics}>() {}`, ts.ScriptTarget.Latest).statements;
  const parameters = (holder as ts.FunctionDeclaration).typeParameters ?? [];
  return parameters.map(({ name }) => `\ntype ${name.text} = ${COMPONENT_PARAMETER}${name.text};`).join('');
}

/** The file of the program that stands for a component. */
export function parseComponent(
  ts: TypeScript,
  name: string,
  kind: ts.ScriptTarget | ts.CreateSourceFileOptions,
): ts.SourceFile | undefined {
  const component = componentBehind(name)!;
  const text = ts.sys.readFile(component);
  if (text === undefined) return undefined;
  const scripts = scriptsIn(component, text);
  const scriptKind = scripts.some(({ attributes }) => attributes['lang'] === 'tsx') ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
  const parameters = scripts.map((each) => typeParametersText(ts, each)).join('');
  return ts.createSourceFile(name, scriptTextOf(component, text) + parameters, kind, false, scriptKind);
}

/**
 * Adds typekey's declarations to the script that runs once, which the other script sees too. Vue moves the arguments of
 * `defineProps` out of `<script setup>`, so there a component with no such script gets one.
 */
export const headerAdderFor =
  (component: string, text: string): TextOptions['addHeader'] =>
  (edited, code) => {
    const isVue = component.endsWith('.vue');
    const scripts = scriptsIn(component, text);
    const once = scripts.find(({ attributes: { setup, module, context } }) =>
      isVue ? !setup : (module ?? context === 'module'),
    );
    if (once) edited.appendLeft(once.start, code);
    else if (isVue) edited.append(`\n<script lang="${scripts[0]!.attributes['lang']}">${code}</script>\n`);
    return !!once || isVue;
  };
