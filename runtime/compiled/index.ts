// What the code of a compiled injector calls. It is part of the emitted format: see docs/format.md.
export { asArray, asMap, asMapOfSets, asSet } from '../extensions/collection-kinds.js';
export {
  assisted,
  checkInterceptors,
  collected,
  collection,
  intercept,
  kind,
  takes,
  takesLate,
  wrapped,
  wrapper,
} from './additions.js';
export { hinted, loaded, mark, marked } from './classes.js';
export { readFull } from './full-rules.js';
export { layerIn, once } from './graph.js';
export { context, frameOf, injectId, scopedFrameOf } from './injecting.js';
export { key } from './keys.js';
export { injector } from './injector.js';
export { except, firsts, instances, match, matchAll, template, the, unforeseen } from './matching.js';
export {
  asyncMethods,
  callMethods,
  childMethods,
  disposeMethods,
  hasMethods,
  runMethods,
  scopeMethods,
  startMethods,
  supply,
} from './methods.js';
export {
  ask,
  builtIn,
  call,
  construct,
  faulty,
  handOver,
  link,
  markedHooks,
  node,
  nullish,
  ofLayer,
  ofRequest,
  point,
  supplied,
  value,
} from './nodes.js';
export { byCall, byLink, byProvider, byValue, plain } from './plain.js';
export { claiming, disposing } from './plain-disposal.js';
export { plainTable } from './plain-table.js';
export { bySupply, plainScopes, supplying } from './plain-scopes.js';
export { bound, boundIn, rule } from './recorded-rules.js';
