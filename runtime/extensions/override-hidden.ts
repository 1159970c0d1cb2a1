import type { Site, Statement } from '../extension.js';
import type { Key, Module, Rule } from '../types.js';
import { overriding } from './override.js';
import { type ExposedBinding, type PrivateModule, isPrivateModule } from './private-module.js';
import { checkedAs, holding } from './usage.js';

const isExposed = (statement: Statement): statement is ExposedBinding => 'module' in statement;

/** For tests: as `override`, but it also replaces the bindings that private modules hide, where they are. */
export function overrideHidden(base: Module, replacements: Module, site?: Site): Rule {
  const rule = overriding(base, replacements, site, (outermost, drop, replace) => {
    // By its statements, which a module shares with the copy that `forAll` makes of it.
    const revised = new WeakMap<object, readonly Statement[]>();
    const reviseModule = (module: PrivateModule): PrivateModule => {
      if (!revised.has(module.statements)) revised.set(module.statements, revise(module.statements));
      return { ...module, statements: revised.get(module.statements)! };
    };
    const reviseExposed = (binding: ExposedBinding): ExposedBinding => {
      const made = new WeakMap<Key, Statement>();
      const { module, instantiate } = binding;
      const forKey = (key: Key): Statement =>
        made.get(key) ?? made.set(key, reviseExposed(instantiate!(key) as ExposedBinding)).get(key)!;
      return { ...binding, module: reviseModule(module), instantiate: instantiate && forKey };
    };
    // An exposed key is replaced within its module, so that the module's own classes get the replacement too.
    const revise = (statements: readonly Statement[]): Statement[] => {
      const left = drop(statements);
      return [
        ...replace(left.filter((each) => !isExposed(each))).map((each) => (isPrivateModule(each) ? reviseModule(each) : each)),
        ...left.filter(isExposed).map(reviseExposed),
      ];
    };
    return revise(outermost);
  });
  return holding(rule, 'overrideHidden', base, replacements);
}

checkedAs(overrideHidden, { arguments: ['module', 'replacements'] });
