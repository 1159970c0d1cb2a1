// Writes the edits to a file of a project with compiled injectors. Where no linker meets its rules, they lose their descriptions.
import type * as ts from 'typescript';
import { isSet } from '../../runtime/keys/id.js';
import type { Key } from '../../runtime/keys/key.js';
import type { Compiler } from '../analysis/compiler.js';
import { aliasNameOf } from '../analysis/key-names.js';
import { reachable } from '../analysis/reachable.js';
import { noteBodyRead, sourcesOf } from '../analysis/references.js';
import type { Argument, Call, ClassResult, ClassSite, Pattern } from '../analysis/results.js';
import { list, literal } from '../compilation/code.js';
import { type CompiledInjector, injectorsIn } from '../compilation/injectors.js';
import {
  calledName,
  isRecording,
  readsVariables,
  recordedName,
  templateText,
  textOfArgument,
} from '../compilation/light-calls.js';
import { usesOf } from '../compilation/uses.js';
import type { Verdicts } from '../constraints/verdicts.js';
import { Writer } from './writer.js';

export class CompiledWriter extends Writer {
  private readonly isLight: boolean;
  /** Whether the arguments at hand go to a recorded rule. */
  private isRecording = false;

  constructor(
    private readonly compiler: Compiler,
    ...args: ConstructorParameters<typeof Writer>
  ) {
    super(...args);
    this.isLight = usesOf(compiler)!.isLight;
  }

  protected override call(node: Call, added: readonly Argument[]): void {
    const { compiler } = this;
    const injector = injectorsIn(compiler, this.file).find(({ call }) => call === node);
    if (injector) return this.injector(injector, added);
    if (!this.isLight || !compiler.ts.isCallExpression(node)) return super.call(node, added);
    if (isRecording(compiler, node)) return this.record(node, added);

    const name = calledName(compiler, node);
    const last = added.at(-1);
    const key = last?.kind === 'key' && added.length === 1 && !last.key.sources.length ? last.key : undefined;
    const isAlone = name === 'supply' || (name === 'inject' && !node.arguments.length);
    if (key && /^(get|getAsync|has)$/.test(name)) this.edits.push({ kind: 'arguments', node, code: [literal(key.term.id)] });
    else if (key && isAlone)
      this.replace(node, name === 'supply' ? this.helper(name) : this.injection(key)[0], [this.injection(key)[1]]);
    else super.call(node, added);
  }

  protected override injection(key: Pattern): [string, string] {
    return this.isLight ? [this.helper('injectId'), `${this.helper('key')}(${literal(key.term.id)})`] : super.injection(key);
  }

  protected override frame(): string {
    return this.isLight ? this.helper('frame') : super.frame();
  }

  protected override argument(argument: Argument): string {
    const text =
      this.isRecording && argument.kind !== 'pick' && argument.kind !== 'branches' ? textOfArgument(argument) : undefined;
    return text === undefined ? super.argument(argument) : text ? literal(text) : 'null';
  }

  /** That of an `ImplementedBy` is not read, and that of a pick from a table is only compared. */
  protected override described(described: ClassResult, isPlain?: boolean): string {
    const text =
      this.isLight && !described.key.sources.some(({ kind }) => kind === 'template')
        ? textOfArgument({ kind: 'class', described })
        : undefined;
    return text && (this.isRecording || this.isHinting) ? literal(text) : super.described(described, isPlain);
  }

  private isHinting = false;

  protected override hint(...args: Parameters<Writer['hint']>): void {
    this.isHinting = true;
    super.hint(...args);
    this.isHinting = false;
  }

  protected override classSite(site: ClassSite): void {
    if (!this.isLight) return super.classSite(site);
    const { node, head, decorators, marked, hooks, plain } = site;
    for (const decorator of decorators) this.edits.push({ kind: 'remove', node: decorator });
    const marks = hooks && [hooks.onStart, hooks.onStop].map((names) => list(names.map(literal)));
    const calls = [
      ...(marks ? [{ callee: this.helper('body'), code: list([literal(head), '[]', '[]', 'false', ...marks]) }] : []),
      ...(marked
        ? [
            {
              callee: this.helper('mark'),
              code: list([literal(marked.described.key.term.head), ...(plain ? ['1'] : [])]),
              options: marked.options,
            },
          ]
        : []),
    ];
    if (calls.length) this.edits.push({ kind: 'describe', node, name: node.name?.text ?? `${this.prefix}Default`, calls });
  }

  protected override verdicts(verdicts: Verdicts): string[] {
    return this.isLight ? [] : super.verdicts(verdicts);
  }

  protected override unloaded(args: readonly string[]): void {
    if (!this.isLight) super.unloaded(args);
  }

  private helper(name: string): string {
    this.importsRuntime = true;
    return `${this.prefix}.${name}`;
  }

  private replace(node: ts.CallExpression, callee: string, code: readonly string[]): void {
    this.edits.push({ kind: 'replace', node: node.expression, code: callee });
    if (code.length) this.edits.push({ kind: 'arguments', node, code });
  }

  private record(node: ts.CallExpression, added: readonly Argument[]): void {
    const { compiler } = this;
    const name = recordedName(compiler, node);
    const variables = added.find((each) => each.kind === 'variables');
    // This gives the template its parameters.
    if (variables && readsVariables(compiler, node)) super.argument(variables);
    this.isRecording = true;
    const code = added.map((each) => this.argument(each));
    this.isRecording = false;
    if (!name) return void this.edits.push({ kind: 'arguments', node, code });
    const texts = [
      ...code.filter((each) => each !== 'null'),
      ...(variables ? [literal(templateText(compiler, node, variables.names.length))] : []),
    ];
    // One string is the quickest to start with. An argument of the caller's could add to the signature ahead of these.
    const isWhole =
      name !== 'intoMap' && texts.every((each) => each.startsWith('"')) && (!node.arguments.length || added[0]!.kind === 'class');
    const whole = (): string => literal([name, ...texts.map((each) => JSON.parse(each) as string)].join(' '));
    const isBound = isWhole && node.arguments.length === 1;
    const scoping = isBound && this.scopingOf(node);
    if (scoping) this.edits.push({ kind: 'merge', node: scoping });
    this.replace(
      node,
      this.helper(scoping ? 'boundIn' : isBound ? 'bound' : 'rule'),
      isWhole ? [whole()] : [...texts, literal(name)],
    );
  }

  /** The call of `in` that is written straight on a call, if there is one. */
  private scopingOf({ parent: access }: ts.CallExpression): ts.CallExpression | undefined {
    const { ts } = this.compiler;
    const call = access.parent;
    const isIn = ts.isPropertyAccessExpression(access) && access.name.text === 'in' && !ts.isOptionalChain(access);
    return isIn && ts.isCallExpression(call) && call.expression === access && call.arguments.length === 1 ? call : undefined;
  }

  private injector({ call, body, keys, takesOptions }: CompiledInjector, added: readonly Argument[]): void {
    const code = keys.fill(body, this.helper('').slice(0, -1), (key) => `${this.prefix}Key(${this.table.add(key)})`);
    this.nameKeys([...keys.real.keys()]);
    const name = this.declare('Injector', takesOptions ? ['modules', 'options', 'site'] : ['modules'], code);
    this.replace(call, name, takesOptions ? added.map((each) => this.argument(each)) : []);
  }

  /** Any file may give a structural key its name. */
  private nameKeys(keys: readonly Key[]): void {
    const { compiler } = this;
    const structural = [...reachable(keys, ({ parts }) => parts)].filter(
      ({ form, open }) => !open && (form === 'shape' || isSet(form)),
    );
    for (const file of structural.length ? sourcesOf(compiler) : []) noteBodyRead(compiler, file);
    for (const { id } of structural) {
      const name = aliasNameOf(compiler, id);
      if (name) this.aliases.set(id, name);
    }
  }
}
