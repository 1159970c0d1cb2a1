// The interface that extensions are built on, typekey's own among them. See docs/extensions.md.
export { type Fault, fail, notTransformed } from './errors.js';
export { keyword } from './keys/key.js';
export { given, matches } from './keys/key-of.js';
export { type BindingStatement, bindingIn, bindings, nodeOf } from './linking/bindings.js';
export { classPlan } from './linking/class-plan.js';
export type { Layer } from './linking/layer.js';
export { type Dependency, Node, type Plan, type Settings } from './linking/node.js';
export { factoryPlan, faultPlan, plan } from './linking/plans.js';
export { find } from './linking/resolve.js';
export { type Survey, survey } from './linking/survey.js';
export type { ClassesOf, ConstructorOf, Explicit, ParametersOf, ProductOf, SignatureOf, Site } from './markers.js';
export { membersOf } from './provision/calls.js';
export { unbound, withClass } from './rules/binding.js';
export type { Supplier } from './rules/descriptions.js';
export { type Extension, type Statement, defineRule, flatten, invalidRule } from './rules/rule.js';
export { argumentsOf, canonicalKey, covers, genericKey, isOpen, requiredKey } from './keys/inspection.js';
export { Singleton, Transient } from './rules/scope.js';
export { shared } from './shared.js';
