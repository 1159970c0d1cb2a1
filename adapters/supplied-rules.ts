import { intern } from '../runtime/composition/intern.js';
import type { Site } from '../runtime/graph/markers.js';
import { RequestScope } from '../runtime/scopes/scope.js';
import type { Key } from '../runtime/keys/key.js';
import { bind } from '../runtime/rules/bind.js';
import { templateRule } from '../runtime/linking/templates.js';
import { given } from '../runtime/rules/key-of.js';
import type { Module } from '../runtime/rules/rule.js';
import { flatten } from '../runtime/linking/statements.js';

/** `Request<{ id: string }>` is the same object as `Request`: its type arguments only say what one route knows of it. */
function withAnyArguments(key: Key, site: Site | undefined): Module {
  const link = (args: readonly Key[]): Module => bind(intern(key.form, key.head, key.name, args), site).to(key);
  const names = key.parts.map((_, index) => `${key.name}${index}`);
  return names.length > 0 && templateRule((args) => flatten(link(args), site), names, site);
}

/** The rules that let a framework's own objects be injected. The server supplies them to each request's scope. */
export const suppliedRules = (name: string, keys: readonly (Key | undefined)[], site: Site | undefined): Module =>
  keys.map((key) => [bind(given(key, name), site).suppliedBy(RequestScope), withAnyArguments(key!, site)]);
