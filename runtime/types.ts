// The types of the main entry that are not an extension's. Extensions take them from here, since that entry imports them.
export type { Problem } from './errors.js';
export type { InjectableOptions } from './graph/catalog.js';
export type { Class, Factory } from './graph/descriptions.js';
export type { Reified } from './graph/markers.js';
export type { InjectorOptions } from './graph/model.js';
export type { Injector, OpenScope } from './injector.js';
export type { InjectionPoint, Lifetime, Provider } from './keys/built-in.js';
export type { Key, Named, Qualified } from './keys/key.js';
export type { Binding, Unbound } from './rules/bind.js';
export type { ImplementedBy, ProvidedBy } from './rules/marks.js';
export type { Module, Rule } from './rules/rule.js';
export type { Supplied } from './scopes/model.js';
export type { Scope } from './scopes/scope.js';
