// Words the problem of a key that nothing provides.
import { brokenConstraint, covers } from '../composition/match.js';
import { required } from '../composition/optional.js';
import { substitute } from '../composition/substitute.js';
import { type Fault, at, atMost } from '../errors.js';
import { type Catalog, clientOnly, ifLoaded, isCompiledClass, knownClass } from '../graph/catalog.js';
import type { Layer } from '../graph/model.js';
import { PROVIDER } from '../keys/built-in.js';
import { idOf, isSet } from '../keys/id.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { type BindingStatement, bindings } from './bindings.js';

/** Sets and maps give their own advice, but only in an injector that has one. These heads get a hint without them. */
const COLLECTION = /^(Readonly)?(Array|Set|Map)$/;

/** The innermost parts in which two keys that print alike differ. */
function difference(wanted: Key, bound: Key): [Key, Key] {
  const index =
    wanted.head === bound.head && !wanted.recursive ? wanted.parts.findIndex((part, at) => part !== bound.parts[at]) : -1;
  return bound.parts[index] ? difference(wanted.parts[index]!, bound.parts[index]) : [wanted, bound];
}

const bindingsIn = (layer: Layer): BindingStatement[] =>
  layer.chain.flatMap(({ statements }) =>
    statements.filter((each): each is BindingStatement => each.extension.name === bindings.name),
  );

/** Whether a binding is of the same name or the same qualifier as `key`. */
const isSimilar = ({ provides, consumer }: BindingStatement, key: Key): boolean =>
  (provides !== key || !!consumer) &&
  ((required(provides).name === key.name && !isSet(key.form)) || (!!key.qualifier && provides.qualifier === key.qualifier));

function similarLine({ provides, consumer, site }: BindingStatement, key: Key): string {
  const line = `Similar: ${nameOf(provides)}${consumer ? ` for ${nameOf(consumer)}` : ''}, bound${at(site)}`;
  if (provides === key || nameOf(provides) !== nameOf(key)) return line;
  const [wanted, bound] = difference(key, provides);
  return `${line}; that is ${bound.id}, and this is ${wanted.id}`;
}

/** Whether the bound type says that it extends or implements `key`, or is an intersection that includes it. */
function isDeclaredAs({ provides, plan }: BindingStatement, key: Key, catalog: Catalog): boolean {
  const factorsOf = (each: Key): readonly Key[] => (each.form === 'intersection' ? each.parts : [each]);
  const named = plan.dependencies[0]?.target;
  const described = named?.description[0] === provides ? named : knownClass(catalog, provides);
  const supertypes = (described?.description[3] ?? []).map(([head, ...args]) =>
    idOf(
      'type',
      head,
      args.map((arg) => (arg ? substitute(arg, provides.parts).id : '')),
    ),
  );
  return factorsOf(key).every((each) => factorsOf(provides).includes(each) || supertypes.includes(each.id));
}

/** The bindings that a link could serve `key` from. Any string would do for a string, so only object types count. */
function assignable(key: Key, { catalog }: Layer, candidates: readonly BindingStatement[]): BindingStatement[] {
  if (key.form === 'primitive' || key.form === 'qualified') return [];
  const fits = (each: BindingStatement): boolean =>
    catalog.isAssignable?.(each.provides, key) || isDeclaredAs(each, key, catalog);
  return candidates.filter((each) => each.provides !== key && !each.provides.open && !each.consumer && fits(each));
}

function cure(key: Key, { catalog, options }: Layer): string {
  const add = `Add bind<${nameOf(key)}>()`;
  const file = catalog.unloaded.get(key.head);
  if (options.explicitBindings && (knownClass(catalog, key) ?? catalog.hints.has(key.head)))
    return `${key.form === 'class' ? `Add bind(${nameOf(key)})` : add}: explicitBindings refuses what no rule names.`;
  const known = clientOnly(ifLoaded(catalog.readers?.get(key.head))) || catalog.cures?.get(key.head);
  if (known) return known;
  if (file) return `Import ${file} before this request: its module has not run, and could not safely be loaded for a type.`;
  const marked = knownClass(catalog, key);
  if (marked && isCompiledClass(marked))
    return `Its project has "compile": true, so it serves only the injectors there. Move ${key.name} to a library.`;
  if (key.form === 'class') return `Mark ${key.name} with @injectable(), or add bind(${nameOf(key)}).`;
  // Nobody wants a template for every Array or Map, whose heads name no package.
  return key.form === 'type' && key.parts.length && key.head.includes('#')
    ? `${add}, or serve every ${key.name} with forAll.`
    : `${add}.`;
}

/** A line for each template whose pattern fits `key`, or a type within that collection, and whose constraint does not. */
function refusals(key: Key, { chain }: Layer): string[] {
  const asked = [
    key,
    ...(COLLECTION.test(key.head) ? key.parts.flatMap((part) => [part, ...(part.head === PROVIDER ? part.parts : [])]) : []),
  ];
  return chain
    .flatMap(({ statements }) => statements)
    .flatMap(({ key: pattern, site, instantiate }) =>
      (instantiate ? asked : []).flatMap((each) => {
        const [variable, value] = brokenConstraint(pattern!, each) ?? [];
        return variable ? [`The template${at(site)} needs ${variable.constraint!.text}, and ${nameOf(value!)} does not`] : [];
      }),
    );
}

/** Why nothing provides `key` in `layer`, and what to do; with what comes close, if it `searches` all the rules for that. */
export function missingBinding(key: Key, layer: Layer, searches: boolean): Fault {
  const heading = ['missing-binding', `nothing provides ${nameOf(key)}`] as const;
  const general = cure(key, layer);
  if (!searches) return [...heading, general];
  const explained = layer.extensions.flatMap((extension) => extension.explain?.(key, layer) ?? []);
  const candidates = bindingsIn(layer).filter((each) => !each.instantiate || !covers(each.key, key));
  const near = candidates.filter((each) => isSimilar(each, key)).map((each) => similarLine(each, key));
  const unlike = candidates.filter((each) => !isSimilar(each, key));
  const links = assignable(key, layer, unlike).map(({ provides, site }) => {
    const [wanted, bound] = [nameOf(key), nameOf(provides)];
    // A name that has been cut can't be pasted.
    const link = bound.includes('…') ? `write bind<${wanted}>() there` : `add bind<${wanted}>().to<${bound}>()`;
    return `Assignable: ${bound}, bound${at(site)}. To use it, ${link}.`;
  });
  // A line that ends in a full stop is already a cure, and a likelier one. The general cure then follows as "Or add …".
  const cures = [...explained, ...links].some((line) => line.endsWith('.'))
    ? [`Or ${general[0]!.toLowerCase()}${general.slice(1)}`]
    : [general, ...(COLLECTION.test(key.head) ? ['To gather it from several bindings, see intoSet and intoMap.'] : [])];
  return [...heading, ...atMost(refusals(key, layer)), ...explained, ...atMost(links), ...atMost(near), ...cures];
}
