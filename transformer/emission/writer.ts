// Writes what analysis found as edits: the one place that knows the emitted format.
import type * as ts from 'typescript';
import { hash } from '../../runtime/keys/id.js';
import { append, remember } from '../../runtime/maps.js';
import type { Load } from '../analysis/loads.js';
import type {
  Argument,
  Body,
  Bound,
  Call,
  ClassResult,
  ClassSite,
  FileResult,
  Hint,
  Injection,
  Pattern,
  Source,
  Template,
} from '../analysis/results.js';
import { list, makerOf } from '../compilation/code.js';
import { publishedForm } from '../constraints/published.js';
import type { Verdicts } from '../constraints/verdicts.js';
import { wordUnloaded } from '../wording.js';
import type { Edit, FileEdits, Import } from './edits.js';
import { KeyTable, literal } from './table.js';

/** The format that each of the later functions came with. A file is in the oldest format that it can be, which more runtimes read. */
const SINCE: Readonly<Record<string, number>> = {
  constrain: 2,
  misfits: 2,
  pick: 2,
  frame: 3,
  inject: 3,
  loads: 3,
  listed: 3,
  fails: 3,
};

/** With fewer constraints than this, verdicts name them by id, which older runtimes read too. */
const LEAST_LISTED = 4;

export class Writer {
  protected readonly table = new KeyTable();
  protected readonly edits: Edit[] = [];
  private readonly beginnings = new Map<Body, string[]>();
  private readonly evaluations = new Map<ts.Node, string>();
  private readonly picks = new Map<ts.Node, string>();
  private readonly modules = new Map<string, Import>();
  private readonly temporaries: string[] = [];
  protected readonly functions: string[] = [];
  /** The name of the runtime, and the start of every other name that is added. */
  protected readonly prefix: string;
  /** The format that the file needs; 0 if it does not call the runtime. */
  protected format = 0;
  /** Whether it calls the helpers of compiled injectors. Those are only in applications, whose runtime the build has checked. */
  protected importsRuntime = false;
  private namedModules = 0;

  constructor(
    protected readonly file: ts.SourceFile,
    private readonly loads: ReadonlyMap<ts.Symbol, Load>,
    private readonly runtimeName: string,
    protected readonly aliases: Map<string, string>,
  ) {
    let prefix = '__tk';
    while (file.text.includes(prefix)) prefix += '_';
    this.prefix = prefix;
  }

  write({ calls, classes, hints, wanted, passedOver }: FileResult, verdicts: Verdicts, shown: string): FileEdits {
    const { prefix, file, table } = this;
    const injectCalls = new Set(classes.flatMap((site) => site.injectCalls));
    for (const [node, added] of calls) if (!injectCalls.has(node) || !this.shortcut(node, added)) this.call(node, added);
    for (const site of classes) this.classSite(site);
    for (const hint of hints) this.hint(hint);

    for (const { symbol, head } of [...wanted, ...passedOver]) {
      const load = this.loads.get(symbol)!;
      const reader = this.reader(load);
      const place = (load.kind === 'left-out' && load.file) || '';
      const cure = wordUnloaded(symbol.name, load.reason);
      const args = [head, place, ...(cure ? [cure] : [])].map(literal);
      if (reader) append(this.beginnings, file, `${this.runtime('loads')}(${literal(head)}, ${reader});`);
      else if (place || cure) this.unloaded(args);
    }
    for (const [node, code] of this.beginnings) this.edits.push({ kind: 'begin', node, code });

    const variables = [...(table.isEmpty ? [] : [`${prefix}Keys`]), ...this.temporaries];
    const header = variables.length ? [`var ${variables.join(', ')};`] : [];
    // A function and a `var`, because a cycle of imports can call into this file before its first statement has run.
    if (!table.isEmpty) {
      header.push(
        `function ${prefix}Table() { return ${this.runtime('keys')}(${table.code(this.aliases)}); }`,
        `function ${prefix}Key(n) { return (${prefix}Keys || (${prefix}Keys = ${prefix}Table()))[n]; }`,
      );
    }
    header.push(...this.functions);
    header.push(...this.verdicts(verdicts));
    if (this.format) header.unshift(`${prefix}.format(${this.format}, ${literal(shown)});`);
    const runtime = this.format || this.importsRuntime ? { specifier: `${this.runtimeName}/emitted`, name: prefix } : undefined;
    return { runtime, header, imports: [...this.modules.values()], edits: this.edits };
  }

  protected call(node: Call, added: readonly Argument[]): void {
    this.edits.push({ kind: 'arguments', node, code: added.map((each) => this.argument(each)) });
  }

  /** Says why a class has not been loaded, for the linker's messages. */
  protected unloaded(args: readonly string[]): void {
    append(this.beginnings, this.file, `${this.runtime('unloaded')}(${args.join(', ')});`);
  }

  /** The function that does what `inject` does, and its argument, for a key that has no type parameter in it. */
  protected injection(key: Pattern): [callee: string, key: string] {
    return [this.runtime('inject'), this.key(key)];
  }

  protected frame(): string {
    return this.runtime('frame');
  }

  protected runtime(name: string): string {
    this.format = Math.max(this.format, SINCE[name] ?? 1);
    return `${this.prefix}.${name}`;
  }

  /** One statement for all the types that fail the same constraints. Where the program has many of those, a bit stands for each. */
  protected verdicts({ misfits, list: all, own }: Verdicts): string[] {
    const places = new Map(all.length < LEAST_LISTED ? [] : all.map((id, place) => [id, place]));
    const name = literal(hash(all.join()).slice(0, 10));
    const types = new Map<string, string[]>();
    for (const [type, failed] of misfits) {
      const bits = failed.reduce((sum, id) => (places.has(id) ? sum | (1n << BigInt(places.get(id)!)) : sum), 0n);
      const others = failed.filter((id) => !places.has(id));
      if (bits) append(types, `${this.runtime('fails')}(${name}, ${literal(bits.toString(16))}`, literal(type));
      if (others.length) append(types, `${this.runtime('misfits')}(${list(others.map(literal))}`, literal(type));
    }
    const listed =
      places.size && own.length
        ? [`${this.runtime('listed')}(${name}, { ${own.map((id) => `[${literal(id)}]: ${places.get(id)}`).join(', ')} });`]
        : [];
    return [...listed, ...[...types].map(([start, ids]) => `${start}, ${list(ids)});`)];
  }

  private pick({ access, block, entries }: Extract<Argument, { kind: 'pick' }>): string {
    const picked = remember(this.picks, access, () => {
      const name = `${this.prefix}Pick${this.picks.size}`;
      // A constant's pick is used later, so each run of its block needs a variable of its own.
      if (block && block !== this.file) this.beginnings.set(block, [`let ${name};`, ...(this.beginnings.get(block) ?? [])]);
      else this.temporaries.push(name);
      this.edits.push({ kind: 'capture', node: access.argumentExpression, name });
      return name;
    });
    const described = [...entries].map(([name, each]) => list([literal(name), each ? this.described(each) : 'null']));
    return `${this.runtime('pick')}(${picked}, ${list(described)})`;
  }

  private bound(bound: Bound | undefined): string {
    const published = bound && publishedForm(bound);
    return bound
      ? list([this.key(bound.key), literal(bound.text), String(bound.widens), ...(published ? [literal(published)] : [])])
      : 'null';
  }

  /** A function that reads a class from its module, which is imported here. */
  private reader(load: Load): string | undefined {
    if (load.kind !== 'import') return undefined;
    const { specifier, way } = load;
    const name = this.modules.get(specifier)?.name ?? (way && `${this.prefix}Module${this.namedModules++}`);
    this.modules.set(specifier, { specifier, name });
    return (
      way && `() => ${name}${way.map((each) => (/^[a-z_$][\w$]*$/i.test(each) ? `.${each}` : `[${literal(each)}]`)).join('')}`
    );
  }

  private variable(template: Template, index: number): string {
    // Templates nest, and an inner one may reuse a name.
    return `${this.prefix}${template.typeParameters![index]!.name.text}_${template.getStart()}`;
  }

  private source(source: Source): string {
    switch (source.kind) {
      case 'kept':
        return 'null';
      case 'parameter':
        return source.name;
      case 'template':
        return this.variable(source.template, source.index);
      case 'own':
        return `${this.runtime('own')}(${literal(source.head)}, ${source.index}, ${source.early ? 'new.target, arguments' : 'this'})`;
      case 'local': {
        const { block, declaration } = source;
        const code = `${this.runtime('local')}(${literal(source.head)}, ${literal(source.name)})`;
        if (!block) return code;
        return remember(this.evaluations, declaration, () => {
          const name = `${this.prefix}Local${this.evaluations.size}`;
          this.beginnings.set(block, [`const ${name} = ${code};`, ...(this.beginnings.get(block) ?? [])]);
          return name;
        });
      }
    }
  }

  protected key({ term, sources, labels }: Pattern): string {
    this.table.label(labels);
    const key = `${this.prefix}Key(${this.table.add(term)})`;
    return sources.every(({ kind }) => kind === 'kept')
      ? key
      : `${this.runtime('fill')}(${key}, ${sources.map((each) => this.source(each)).join(', ')})`;
  }

  private injections(injections: readonly Injection[]): string {
    return list(injections.map(({ key, name, site }) => list([this.key(key), literal(name), literal(site)])));
  }

  /** Declares a function, and gives its name. In the header, it stays out of coverage reports. */
  protected declare(kind: string, parameters: readonly string[], body: string): string {
    const name = `${this.prefix}${kind}${this.functions.length}`;
    this.functions.push(`function ${name}(${parameters.join(', ')}) { ${body} }`);
    return name;
  }

  // The engine inlines a call, or a look-up, that always meets the same target. So each class gets its own copy of the next three.

  private maker(arity: number): string {
    return this.declare('Make', ...makerOf(arity));
  }

  private disposerReader(): string {
    return this.declare('Disposer', ['o', 'a', 'b'], 'return o[a] || o[b];');
  }

  /** Has `inject<T>()` call its frame's function for the key, or else the real `inject`. Gives whether it could. */
  protected shortcut(call: Call, [added, ...others]: readonly Argument[]): boolean {
    if (added?.kind !== 'key' || others.length || added.key.sources.length) return false;
    const fallback = this.declare('Ask', [], `return ${this.injection(added.key).join('(')});`);
    const name = this.declare('Inject', [], `return ${this.frame()}()[${literal(`#${added.key.term.id}`)}] || ${fallback};`);
    this.edits.push({ kind: 'replace', node: call.expression, code: `${name}()` });
    return true;
  }

  protected described({ key, parameters, bases = [] }: ClassResult, isPlain = false): string {
    if (!parameters) return list([this.key(key)]);
    const maker = this.maker(parameters.length);
    const passed = bases.map(({ head, args }) => list([literal(head), ...args.map((arg) => (arg ? this.key(arg) : 'null'))]));
    return list([this.key(key), this.injections(parameters), maker, list(passed), isPlain ? 'true' : this.disposerReader()]);
  }

  protected argument(argument: Argument): string {
    switch (argument.kind) {
      case 'skipped':
        return 'void 0';
      case 'key':
        return this.key(argument.key);
      case 'site':
        return literal(argument.site);
      case 'class':
        return argument.described ? this.described(argument.described) : 'null';
      case 'parameters':
        return this.injections(argument.parameters);
      case 'signature':
        return list([argument.method === undefined ? 'null' : literal(argument.method), this.injections(argument.parameters)]);
      case 'classes':
        // Format 1 has them in another position.
        this.format = Math.max(this.format, 2);
        return list(argument.found.map((keys) => list(keys.map((key) => this.key(key)))));
      case 'pick':
        return this.pick(argument);
      case 'constraints':
        return `${this.runtime('constrain')}(${list(argument.bounds.map((each) => this.bound(each)))})`;
      case 'variables': {
        const { template, names } = argument;
        if (names.length)
          this.edits.push({ kind: 'parameters', node: template, code: names.map((_, index) => this.variable(template, index)) });
        return list(names.map(literal));
      }
      case 'branches': {
        const name = `${this.prefix}Branch${this.temporaries.length}`;
        this.temporaries.push(name);
        for (const branch of argument.branches)
          this.edits.push({ kind: 'precede', node: branch.node, code: `${name} = ${this.argument(branch.argument)}` });
        return name;
      }
    }
  }

  protected classSite(site: ClassSite): void {
    const { node, head, decorators, marked, injects, methods, generic, hooks } = site;
    for (const decorator of decorators) this.edits.push({ kind: 'remove', node: decorator });
    const calls = [];
    if (injects.length || methods.length || generic || hooks) {
      const called = methods.map(({ name, parameters }) => list([literal(name), this.injections(parameters)]));
      const marks = hooks ? [hooks.onStart, hooks.onStop].map((names) => list(names.map(literal))) : [];
      // An older runtime would pass over them in silence.
      if (hooks) this.format = Math.max(this.format, 3);
      calls.push({
        callee: this.runtime('body'),
        code: list([literal(head), this.injections(injects), list(called), String(generic), ...marks]),
      });
    }
    if (marked)
      calls.push({
        callee: this.runtime('injectable'),
        code: this.described(marked.described, site.plain),
        options: marked.options,
      });
    if (calls.length) this.edits.push({ kind: 'describe', node, name: node.name?.text ?? `${this.prefix}Default`, calls });
  }

  protected hint({ head, provides, target, access, block }: Hint): void {
    const reader = access && ('name' in access ? `() => ${access.name}` : this.reader(this.loads.get(access.symbol)!));
    const args = [literal(head), String(provides), this.described(target), ...(reader ? [reader] : [])];
    append(this.beginnings, block, `${this.runtime('hint')}(${args.join(', ')});`);
  }
}
