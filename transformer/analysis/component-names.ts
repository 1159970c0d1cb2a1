// A program knows a component of Vue or Svelte, such as `Cart.vue`, as a TypeScript file that is not on disk: `Cart.vue.ts`.
import * as fs from 'node:fs';

export const isComponent = (file: string): boolean => /\.(vue|svelte)$/.test(file);

/** The component that a file of the program stands for, unless that file is on disk. Svelte has real ones named `cart.svelte.ts`. */
export const componentBehind = (file: string): string | undefined => /^(.*\.(?:vue|svelte))(?:\.script)?\.ts$/.exec(file)?.[1];

/** A file's name in the program. */
export const programName = (file: string, exists: (file: string) => unknown = fs.existsSync): string =>
  !isComponent(file) ? file : exists(`${file}.ts`) ? `${file}.script.ts` : `${file}.ts`;

/** The name on disk of a file of the program. */
export const componentName = (file: string, exists: (file: string) => unknown = fs.existsSync): string =>
  componentBehind(file) && !exists(file) ? componentBehind(file)! : file;

/** A component's type parameter `T` is an alias of a name that does not resolve: this, and then `T`. */
export const COMPONENT_PARAMETER = '__componentParameter_';
