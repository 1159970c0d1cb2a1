import { type Fault, at } from '../errors.js';
import type { Key } from '../keys/key.js';
import { required } from '../keys/optional.js';
import { type BindingStatement, bindings } from './bindings.js';
import type { Layer } from './layer.js';

const MOST_SIMILAR = 5;
/** Until a rule adds to a collection, there is no extension to say that one could. */
const COLLECTION = /^(Readonly)?(Array|Set|Map)$/;

/** The innermost parts in which two keys that print alike differ. */
function difference(wanted: Key, bound: Key): [Key, Key] {
  const index =
    wanted.head === bound.head && !wanted.recursive ? wanted.parts.findIndex((part, at) => part !== bound.parts[at]) : -1;
  return bound.parts[index] ? difference(wanted.parts[index]!, bound.parts[index]) : [wanted, bound];
}

function similar(key: Key, layer: Layer): string[] {
  const lines = layer.chain
    .flatMap((each) => each.statements as BindingStatement[])
    .filter(
      ({ extension, provides, consumer }) =>
        extension.name === bindings.name &&
        (provides !== key || consumer) &&
        (required(provides).name === key.name || (key.qualifier && provides.qualifier === key.qualifier)),
    )
    .map(({ provides, consumer, site }) => {
      const line = `Similar: ${provides}${consumer ? ` for ${consumer}` : ''}, bound${at(site)}`;
      if (provides === key || String(provides) !== String(key)) return line;
      const [wanted, bound] = difference(key, provides);
      return `${line}; that is ${bound.id}, and this is ${wanted.id}`;
    });
  return lines.length > MOST_SIMILAR ? [...lines.slice(0, MOST_SIMILAR), `and ${lines.length - MOST_SIMILAR} more`] : lines;
}

function cure(key: Key, { tree: { catalog, options } }: Layer): string {
  const add = `Add bind<${key}>()`;
  const file = catalog.unloaded.get(key.head);
  if (options.explicitBindings && (catalog.classes.has(key.head) || catalog.hints.has(key.head)))
    return `${key.form === 'class' ? `Add bind(${key})` : add}: explicitBindings refuses what no rule names.`;
  if (file) return `Import ${file} before this request: its module has not run, and could not safely be loaded for a type.`;
  if (key.form === 'class') return `Mark ${key.name} with @injectable(), or add bind(${key}).`;
  // Nobody wants a template for every Array or Map, whose heads name no package.
  return key.form === 'type' && key.parts.length && key.head.includes('#')
    ? `${add}, or serve every ${key.name} with forAll.`
    : `${add}.`;
}

/** Why nothing provides `key` in `layer`, what comes close, and what to do. */
export function missingBinding(key: Key, layer: Layer): Fault {
  const explained = layer.extensions.flatMap((extension) => extension.explain?.(key, layer) ?? []);
  const general = cure(key, layer);
  // A whole sentence from an extension is a cure too, and the likelier one.
  const cures = explained.some((line) => line.endsWith('.'))
    ? [`Or ${general[0]!.toLowerCase()}${general.slice(1)}`]
    : [general, ...(COLLECTION.test(key.head) ? ['To gather it from several bindings, see intoSet and intoMap.'] : [])];
  return ['missing-binding', `nothing provides ${key}`, ...explained, ...similar(key, layer), ...cures];
}
