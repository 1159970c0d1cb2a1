import { intern } from '../runtime/composition/intern.js';
import type { Site } from '../runtime/graph/markers.js';
import { RequestScope } from '../runtime/scopes/scope.js';
import type { Key } from '../runtime/keys/key.js';
import { bind } from '../runtime/rules/bind.js';
import { templateRule } from '../runtime/linking/templates.js';
import { given } from '../runtime/rules/key-of.js';
import { type Module, defineRule } from '../runtime/rules/rule.js';
import type { Extension, Statement } from '../runtime/graph/model.js';
import { nameOf } from '../runtime/keys/print.js';
import { flatten } from '../runtime/linking/statements.js';

/** `Request<{ id: string }>` is the same object as `Request`: its type arguments only say what one route knows of it. */
function withAnyArguments(key: Key, site: Site | undefined): Module {
  const link = (args: readonly Key[]): Module => bind(intern(key.form, key.head, key.name, args), site).to(key);
  const names = key.parts.map((_, index) => `${key.name}${index}`);
  return names.length > 0 && templateRule((args) => flatten(link(args), site), names, site);
}

/** A type that extends the framework's own, such as `interface AuthedRequest extends Request`, is another key. */
const subtypes: Extension<Statement & { readonly own: readonly Key[] }> = {
  name: 'framework-subtypes',
  explain(key, layer) {
    // Only the build can ask the compiler. A running program goes by the name.
    const isSubtype = (own: Key): boolean =>
      layer.catalog.isAssignable?.(key, own) ?? (key.name !== own.name && key.name.endsWith(own.name));
    const base = layer.chain.flatMap((each) => each.about(subtypes).flatMap(({ own }) => own)).find(isSubtype);
    const name = nameOf(key);
    return base ? [`If it is the ${base.name} with more on it, add provide((own: ${base.name}) => own as ${name}).`] : [];
  },
};

/** The rules that let a framework's own objects be injected. The server supplies them to each request's scope. */
export function suppliedRules(name: string, keys: readonly (Key | undefined)[], site: Site | undefined): Module {
  const own = keys.map((key) => given(key, name));
  const supplied = own.map((key) => [bind(key, site).suppliedBy(RequestScope), withAnyArguments(key, site)]);
  return defineRule(flatten([supplied, defineRule({ extension: subtypes, own, site })], site));
}
