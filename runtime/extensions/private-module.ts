import {
  type BindingStatement,
  type Extension,
  type Fault,
  type Layer,
  type Site,
  type Statement,
  bindingIn,
  bindings,
  canonicalKey,
  covers,
  defineRule,
  describe,
  faultPlan,
  find,
  flatten,
  given,
  invalidRule,
  isOpen,
  requiredKey,
} from '../extension.js';
import type { Key, Module, Reified, Rule } from '../types.js';
import { requirements } from './requires.js';
import { checkedAs, holding } from './usage.js';

export interface PrivateModule extends Statement {
  readonly statements: readonly Statement[];
  readonly sealed: boolean;
  /** How many private modules lie within one another here, itself included. */
  readonly depth: number;
}

/** The binding through which the layer around `module` reaches a key within it. */
export interface ExposedBinding extends BindingStatement {
  readonly module: PrivateModule;
}

export const isPrivateModule = (statement: Statement): statement is PrivateModule =>
  statement.extension.name === privateModules.name;

const DEEPEST = 256;

type Exposure = Statement & { readonly key: Key };

export function layerOf(module: PrivateModule, outer: Layer): Layer {
  // `forAll` copies the module's statement, but the copy has the same array of statements, and must get the same layer.
  return outer.once(module.statements, () => {
    const layer = outer.nest(module.statements);
    if (module.sealed)
      layer.sees = (key) =>
        layer.statements.some((each) => each.extension.name === requirements.name && covers(requiredKey(each.key!), key));
    return layer;
  });
}

/** The private modules within `layer`, at any depth, that bind `key`. */
function hiding(key: Key, statements: readonly Statement[]): PrivateModule[] {
  return statements
    .filter(isPrivateModule)
    .flatMap((module) =>
      module.statements.some((each) => each.extension.name === bindings.name && covers(each.key!, key))
        ? [module]
        : hiding(key, module.statements),
    );
}

const tooDeep: Fault = ['too-deep', `private modules are nested more than ${DEEPEST} deep`, 'Put them side by side.'];

const privateModules: Extension<PrivateModule> = {
  name: 'private-module',
  open(module, layer) {
    if (module.depth > DEEPEST) layer.report(tooDeep);
    else layerOf(module, layer);
  },
  explain(key, layer) {
    const seal = layer.chain.find((each) => each.sees?.(key) === false && find(each.parent!, { key }));
    if (seal) return [`It is provided outside a sealed private module. Add requires<${describe(key)}>() to that module.`];
    return layer.chain
      .flatMap((each) => hiding(key, each.statements))
      .map(({ site }) => `It is hidden in the private module at ${site}. Add expose<${describe(key)}>() to that module.`);
  },
};

/** `privateModule` takes these out of its statements, so one that reaches a layer is in the wrong place. */
const exposures: Extension<Exposure> = {
  name: 'expose',
  open: ({ key, site }, layer) =>
    layer.report(
      invalidRule(
        site,
        `expose<${describe(key)}>() is not in a private module`,
        'Put it among the rules of a privateModule, or remove it.',
      ),
      key,
    ),
};

/** In `forAll(<T>() => privateModule([…, expose<Log>()]))` there is a module for each `T`, and nothing says which serves `Log`. */
const fixedExposures: Extension<Exposure> = {
  name: 'expose-fixed',
  open: ({ key, site }, layer) =>
    layer.report(
      invalidRule(
        site,
        `${describe(key)} is exposed by a private module that forAll makes for each type`,
        'Bind it outside the forAll.',
      ),
      key,
    ),
};

function exposedBinding(exposure: Exposure, module: PrivateModule): ExposedBinding {
  const { key, site, instantiate } = exposure;
  return {
    extension: bindings,
    key: canonicalKey(key),
    provides: key,
    site,
    module,
    node(outer) {
      const layer = layerOf(this.module, outer);
      return bindingIn(layer, canonicalKey(key)) && find(layer, { key: canonicalKey(key) });
    },
    plan: faultPlan([
      'missing-binding',
      `${describe(key)} is exposed, but its private module does not bind it`,
      `Add bind<${describe(key)}>() to that module.`,
    ]),
    instantiate: instantiate && ((wanted) => exposedBinding(instantiate(wanted) as Exposure, module)),
  };
}

/**
 * Hides the bindings of `modules` from the outside, except those that `expose` names. They still see the bindings outside; or, if
 * `sealed`, only those that they name in `requires`.
 */
export function privateModule(modules: Module, options?: { sealed?: boolean }, site?: Site): Rule {
  const all = flatten(modules, site);
  const exposed = new Map(
    all.filter((each): each is Exposure => each.extension.name === exposures.name).map((each) => [each.key, each]),
  );
  const statements = all.filter((each) => each.extension.name !== exposures.name);
  const perType = all.some((each) => each.key && isOpen(each.key) && !each.instantiate);
  const depth =
    1 +
    statements.reduce(
      (most, each) => Math.max(most, (each.extension === privateModules && (each as PrivateModule).depth) || 0),
      0,
    );
  if (depth > DEEPEST)
    return defineRule<PrivateModule>({ extension: privateModules, site, statements: [], sealed: false, depth });
  const module: PrivateModule = { extension: privateModules, site, statements, sealed: !!options?.sealed, depth };
  const exposedBindings = [...exposed.values()].map((each) =>
    perType && !isOpen(each.key) ? { ...each, extension: fixedExposures } : exposedBinding(each, module),
  );
  return holding(defineRule<Statement>([module, ...exposedBindings]), 'privateModule', modules, options);
}

/** Makes a binding of a private module visible one level out. */
export function expose<T>(key?: Reified<T>, site?: Site): Rule {
  return defineRule({ extension: exposures, key: given(key, 'expose'), site });
}

checkedAs(privateModule, { arguments: ['private module', { flag: 'sealed' }] });
checkedAs(expose, {});
