import { type Fault, at } from '../errors.js';
import type { Key } from '../keys/key.js';
import type { Layer } from '../linking/layer.js';
import type { Node, Plan } from '../linking/node.js';

declare const rule: unique symbol;

/** One immutable statement of configuration. */
export interface Rule {
  readonly [rule]: true;
}

/** Modules are plain values. The same rule reached twice counts once. */
export type Module = Rule | readonly Module[] | false | undefined;

/** What a rule comes down to: data, for the extension that gives it a meaning. */
export interface Statement {
  readonly extension: Extension<any>;
  /** What it is about. With a variable in it, the statement is a template, and applies to every key that fits. */
  readonly key?: Key | undefined;
  readonly site?: string | undefined;
  /** Of a template: the statement that it makes for a key that fits. */
  readonly instantiate?: ((key: Key) => Statement) | undefined;
}

/**
 * A kind of statement, and what it means. Each hook is optional. `open` runs for the layer that holds the
 * statement; the others also for every layer within that one.
 */
export interface Extension<S extends Statement = Statement> {
  /** Unique: it identifies the extension across installed copies. */
  readonly name: string;
  /** Checks a statement, and says what it needs, when its layer is made. */
  open?(statement: S, layer: Layer): void;
  /** Serves a key as an exact binding in `layer` would. */
  serve?(key: Key, layer: Layer): Node | undefined;
  /** Serves a key that nothing else provides. */
  fallback?(key: Key, layer: Layer): Node | undefined;
  /** Puts another node in place of one that a request in `layer` has found. */
  wrap?(node: Node, layer: Layer): Node;
  /** Whether `layer` changes what a key gives, so that classes which need it must live there. */
  alters?(key: Key, layer: Layer): boolean;
  /** Changes how a new node makes its value. */
  revise?(plan: Plan, node: Node): Plan;
  /** Hears of a node that has passed its checks. */
  linked?(node: Node): void;
  /** Lines for the message about a key that nothing provides. */
  explain?(key: Key, layer: Layer): readonly string[];
  /** Whether `override` puts one statement in place of another of the same key. */
  replaces?(replacement: S, original: S): boolean;
}

/** Holds a rule's statements. A string, so that rules pass between copies of typekey. */
export const STATEMENTS = 'typekey.statements';

/** A rule that makes these statements. */
export function defineRule<S extends Statement>(statements: S | readonly S[]): Rule {
  return { [STATEMENTS]: [statements].flat() } as unknown as Rule;
}

interface Invalid extends Statement {
  readonly fault: Fault;
}

const invalids: Extension<Invalid> = {
  name: 'invalid',
  open: ({ fault }, layer) => layer.report(fault),
};

/** The fault of a rule that makes no sense. */
export const invalidRule = (site: string | undefined, summary: string, ...advice: string[]): Fault => [
  'invalid-rule',
  summary,
  ...(site ? [`Written${at(site)}.`] : []),
  ...advice,
];

/** A statement that only reports a fault, so that creation can gather it with the others. */
export const invalid = (fault: Fault): Invalid => ({ extension: invalids, fault });

/** The statements of a module, in the order written, each once. `site` is where the module was handed over. */
export function flatten(module: Module, site: string | undefined): Statement[] {
  const statements = new Set<Statement>();
  const seen = new Set<unknown>();
  const add = (statement: Statement): unknown => statements.add(statement);
  const visit = (item: unknown, index?: number): void => {
    if (item === false || item === undefined) return;
    const own = (Object(item) as { [STATEMENTS]?: readonly Statement[] })[STATEMENTS];
    if (own) {
      own.forEach(add);
    } else if (!Array.isArray(item)) {
      const where = index === undefined ? 'the module' : `item ${index} of a module`;
      const advice =
        typeof item === 'function'
          ? 'Call the function; or, if it is a class, bind it.'
          : 'A module is a rule, an array of modules, false or undefined.';
      statements.add(
        invalid(invalidRule(site, `${where} is not a rule, but ${item === null ? item : `of type ${typeof item}`}`, advice)),
      );
    } else if (!seen.has(item)) {
      seen.add(item);
      item.forEach(visit);
    }
  };
  visit(module);
  return [...statements];
}
