// What the code of a compiled injector calls. It is part of the emitted format: see docs/format.md.
export { asArray, asMap, asMapOfSets, asSet } from '../extensions/collection-kinds.js';
export { assisted, checkInterceptors, collected, collection, intercept, kind, takes, takesLate, wrapped, wrapper } from './additions.js';
export { hinted, loaded, mark, marked } from './classes.js';
export { readFull } from './full-rules.js';
export { key, layerIn, once } from './graph.js';
export { injector } from './injector.js';
export { except, instances, match, template, the, unforeseen } from './matching.js';
export { asyncMethods, callMethods, childMethods, disposeMethods, hasMethods, scopeMethods, startMethods, supply } from './methods.js';
export { ask, builtIn, call, construct, faulty, handOver, link, markedHooks, node, nullish, ofLayer, ofRequest, point, supplied, value } from './nodes.js';
export { byCall, byLink, byNew, byProvider, byValue, plain } from './plain.js';
export { rule } from './recorded-rules.js';
