import { isComponent } from '../../analysis/component-names.js';
import { isInstalled, isOwnJavaScript, isSource } from '../file-names.js';

/** The file whose code a module has, even if that is only one block of a component. Vite's queries also ask for a text or a URL. */
export function codeFileOf(id: string): string | undefined {
  const [file = '', query = ''] = id.split('?');
  const isCode = !/(^|&)(raw|url|worker|sharedworker)(&|$)/.test(query) && !file.startsWith('\0');
  return isCode && (isSource(file) || isComponent(file) || isOwnJavaScript(file)) ? file : undefined;
}

/** The file of a project that a module is, as a whole. */
export function fileOf(id: string): string | undefined {
  const file = codeFileOf(id);
  const isBlock = !!file && isComponent(file) && /[?&](vue|svelte)(&|$)/.test(id);
  return file && !isInstalled(file) && !isBlock ? file : undefined;
}
