// Compares docs/api with what TypeDoc makes of the doc comments and of test/api/examples. With --accept, rewrites docs/api.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Application, Comment, CommentTag, Converter, ReflectionKind } from 'typedoc';

process.chdir(path.join(import.meta.dirname, '..'));

const ENTRIES = {
  index: { title: 'typekey', about: 'What programs import. For new kinds of rules, see [typekey/extension](extension.md).' },
  extension: {
    title: 'typekey/extension',
    about: 'What [extensions](../extensions.md) are built on. The rest is in [typekey](index.md).',
  },
};
const CONVENTIONS = `Leave out the trailing parameters that [the compiler fills](../extensions.md#parameters-that-the-compiler-fills), such as \`key\`
and \`site\`. The examples omit their imports, and a comment after a \`console.log\` is what it prints.

\`npm run api\` makes this page from the doc comments in \`runtime/\` and the examples in \`test/api/examples/\`.`;

/** A table that only repeats the `<T>` of the signature above it. */
const BARE_TYPE_PARAMETERS = /^#+ Type Parameters\n\n\| Type Parameter \|\n(\|.*\n)+\n/gm;

function complain(message) {
  console.error(message);
  process.exitCode = 1;
}

/** An example runs from `// Example: name, other` to the next such line. Braces round the whole of it are dropped. */
function examplesIn(file) {
  const [, ...sections] = fs.readFileSync(file, 'utf8').split(/^\/\/ Example: /m);
  return sections.map((section) => {
    const [heading, ...lines] = section.trimEnd().split(/\r?\n/);
    const code = lines[0] === '{' ? lines.slice(1, -1).map((line) => line.slice(2)) : lines;
    return { names: heading.split(', '), code: code.join('\n') };
  });
}

const text = (words) => ({ kind: 'text', text: words });
const link = (target) => ({ kind: 'inline-tag', tag: '@link', text: target?.name, target });

/** Puts each example under the first export that it names, and a link to it under the others. */
function attachExamples(module) {
  const file = `test/api/examples/${module.name}.ts`;
  // What both entries export is described once, under the main one.
  const waiting = new Map(module.children.filter((each) => !each.isReference()).map((each) => [each.name, each]));
  for (const { names, code } of examplesIn(file)) {
    const first = waiting.get(names[0]);
    for (const name of names) {
      const exported = waiting.get(name);
      waiting.delete(name);
      if (!exported) complain(`${file}: ${name} is not an export, or has two examples.`);
      else if (!new RegExp(`\\b${name}\\b`).test(code)) complain(`${file}: the example of ${name} does not use it.`);
      const content =
        exported === first ? [{ kind: 'code', text: `\`\`\`ts\n${code}\n\`\`\`` }] : [text('See '), link(first), text('.')];
      if (exported) commentsOf(exported).at(-1)?.blockTags.push(new CommentTag('@example', content));
    }
  }
  for (const name of waiting.keys()) complain(`${file} has no example of ${name}.`);
}

/** A function has a comment for each overload. */
const commentsOf = (exported) =>
  exported.kindOf(ReflectionKind.Function)
    ? exported.signatures.map((each) => each.comment ?? exported.comment)
    : [exported.comment];

/** The TypeDoc plugin. */
function examples(app) {
  app.converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => {
    for (const module of project.children) {
      for (const exported of module.children)
        if (!exported.isReference() && !commentsOf(exported).every((comment) => comment?.summary.length))
          complain(`${exported.name} has no doc comment.`);
      attachExamples(module);
      const sorted = module.children.toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
      const contents = sorted.flatMap((each, index) => [text(index ? ', ' : '\n\n**Exports:** '), link(each)]);
      module.comment = new Comment([text(`${ENTRIES[module.name].about}\n\n${CONVENTIONS}`), ...contents]);
    }
  });
}

const out = fs.mkdtempSync(path.join(os.tmpdir(), 'typekey-reference-'));
const app = await Application.bootstrapWithPlugins({
  entryPoints: Object.keys(ENTRIES).map((entry) => `runtime/${entry}.ts`),
  tsconfig: 'runtime/tsconfig.json',
  plugin: ['typedoc-plugin-markdown', examples],
  out,
  router: 'module',
  readme: 'none',
  logLevel: 'Warn',
  skipErrorChecking: true,
  disableSources: true,
  excludeInternal: true,
  excludeExternals: true,
  groupOrder: ['Functions', 'Variables', 'Classes', 'Interfaces', 'Type Aliases', '*'],
  // TypeDoc numbers namesakes such as `plan` and `Plan` in another order than GitHub does, so the pages carry their own ids.
  useHTMLAnchors: true,
  anchorPrefix: 'api-',
  hidePageHeader: true,
  hideBreadcrumbs: true,
  useCodeBlocks: true,
  expandObjects: true,
  expandParameters: true,
  parametersFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
  tableColumnSettings: { hideModifiers: true, hideInherited: true, hideOverrides: true, hideSources: true },
  pageTitleTemplates: { module: ({ name }) => ENTRIES[name].title },
});
await app.generateOutputs(await app.convert());
if (app.logger.hasErrors()) process.exitCode = 1;

for (const entry of Object.keys(ENTRIES)) {
  const page = `docs/api/${entry}.md`;
  const made = fs
    .readFileSync(path.join(out, `${entry}.md`), 'utf8')
    .replace(BARE_TYPE_PARAMETERS, '')
    .replace(/ +$/gm, '');
  if (process.argv.includes('--accept')) fs.writeFileSync(page, made);
  else if (fs.readFileSync(page, 'utf8') !== made) complain(`${page} is out of date. Run npm run api.`);
}
fs.rmSync(out, { recursive: true });
