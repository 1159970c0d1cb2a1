// Reads a rule that the linker could take too, such as a library's.
import type { Plan, Statement } from '../graph/model.js';
import type { BindingRecord } from '../rules/bind.js';
import { CALL, RECORD, STATEMENTS } from '../rules/rule.js';
import { remember } from '../maps.js';
import type { Scope } from '../scopes/scope.js';
import type { RuleSettings, Written } from './recorded-rules.js';
import { textOf } from './signatures.js';

interface FullRule {
  readonly [CALL]?: readonly [name: string, args: unknown[]];
  readonly [RECORD]?: BindingRecord;
  readonly [STATEMENTS]?: readonly Statement[];
}

/** The fields that any of typekey's statements may have. */
type Fields = Partial<Statement & RuleSettings & Record<'provides' | 'consumer' | 'yields' | 'entry' | 'matcher', unknown>> & {
  readonly plan?: Plan & { readonly factory?: unknown };
};

function read({ [CALL]: call, ...rule }: FullRule, record: BindingRecord | undefined): Written {
  if (call) return { signature: `full ${call[0]}${call[0] === 'privateModule' ? textOf(call[1][1]) : ''}`, args: call[1] };
  const fields: Fields = record?.fields ?? rule[STATEMENTS]?.[0] ?? {};
  const { extension, key, provides, consumer, yields, entry, matcher, plan } = fields;
  const target = plan?.constructs ?? plan?.dependencies[0]?.target;
  const about = record
    ? record.tag === 'key'
      ? record.value
      : record.about
    : (target?.description ?? plan?.dependencies.map((each) => [each.key]));
  const parts = [extension?.name, key ?? provides, record?.tag, about, consumer, yields && 'default', fields];
  const value = record ? record.value : (plan?.factory ?? target?.implementation);
  const scope = fields.scope === null ? ({} as Scope) : fields.scope;
  return { signature: `full${parts.map(textOf).join('')}`, args: [entry ?? matcher], value, settings: { ...fields, scope } };
}

const known = /* @__PURE__ */ new WeakMap<object, Written>();

export const readFull = (rule: FullRule): Written => remember(known, rule, () => read(rule[RECORD] ? {} : rule, rule[RECORD]));
