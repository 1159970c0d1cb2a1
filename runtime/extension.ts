// The interface that extensions are built on, typekey's own among them. See docs/extensions.md.
export { argumentsOf, canonicalKey, covers, genericKey, isBuiltIn, isOpen, requiredKey } from './composition/inspection.js';
export { keyword } from './composition/intern.js';
export { type Fault, fail, invalidRule, notTransformed } from './errors.js';
export { classPlan } from './graph/class-plan.js';
export type { Supplier } from './graph/descriptions.js';
export type { ClassesOf, ConstructorOf, Explicit, ParametersOf, ProductOf, SignatureOf, Site } from './graph/markers.js';
export { type Dependency, type Extension, type Layer, Node, type Plan, type Settings, type Statement } from './graph/model.js';
export { factoryPlan, faultPlan, plan } from './graph/plans.js';
export { Singleton, Transient } from './graph/scope.js';
export { describe } from './keys/print.js';
export { find } from './linking/resolve.js';
export { shared } from './process.js';
export { membersOf } from './provision/calls.js';
export { unbound, withClass } from './rules/bind.js';
export { type BindingStatement, bindingIn, bindings, nodeOf } from './rules/bindings.js';
export { given, matches } from './rules/key-of.js';
export { defineRule, flatten } from './rules/rule.js';
export { type Survey, survey } from './survey.js';
