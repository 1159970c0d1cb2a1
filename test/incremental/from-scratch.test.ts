// After any edits, each kind of host gives what a build from scratch gives.
import { isDeepStrictEqual } from 'node:util';
import { Reads } from '../../dist/transformer/analysis/reads.js';
import { EditedProject, editsFor } from './edited-project';
import { builder, bundler, languageService, oneShot } from './hosts';
import { SWITCHES, type Switch, filesFor } from './switches';

jest.setTimeout(120_000);
afterEach(() => jest.restoreAllMocks());

test.each(Object.entries({ builder, languageService, bundler, oneShot }))('%s', (name, open) => {
  const project = new EditedProject(filesFor);
  const host = open(project);
  for (const edits of [[], ...editsFor(SWITCHES, name.length)]) {
    for (const each of edits) project.flip(each);
    expect({ edits, ...host.incremental() }).toEqual({ edits, ...host.scratch() });
  }
});

test('each kind of edit changes the result, and its undoing restores it', () => {
  const project = new EditedProject(filesFor);
  const { incremental, scratch } = bundler(project);
  const first = scratch();
  for (const name of SWITCHES) {
    project.flip(name);
    const edited = incremental();
    project.flip(name);
    const changed = Object.keys(first).filter((file) => /\/(keys|uses)\/|base/.test(file) && edited[file] !== first[file]);
    expect([name, changed.length > 0]).toEqual([name, true]);
    expect(incremental()).toEqual(first);
  }
});

test.each<[string, Switch]>([
  ['declarations', 'a class that comes to fit a glob'],
  ['bodies', 'the body of a function that gives rules'],
  ['lines', 'a longer method'],
  ['name', 'a body that writes to rules'],
  ['files', 'a new file for a glob'],
  ['imports', 'a renaming import that writes to rules'],
  ['stamp', "the manifest's exports"],
  ['exports', "an entry's exports"],
  ['fileExists', 'a new entry'],
  ['readDirectory', "a new file for an entry's pattern"],
  ['directoryExists', 'a folder that becomes a package'],
  ['constraints', 'a constraint in a body'],
  ['style', 'the style of imports'],
])('if inputs of the kind "%s" were not recorded, %s would leave a stale result', (kind, edit) => {
  const { note, noteAnswer } = Reads.prototype;
  jest.spyOn(Reads.prototype, 'note').mockImplementation(function (this: Reads, read) {
    if (read.split(' ')[0] !== kind) note.call(this, read);
  });
  jest.spyOn(Reads.prototype, 'noteAnswer').mockImplementation(function (this: Reads, question, answer) {
    if (question[0] !== kind) noteAnswer.call(this, question, answer);
  });
  const project = new EditedProject(filesFor);
  const { incremental, scratch } = bundler(project);
  expect(incremental()).toEqual(scratch());
  project.flip(edit);
  expect(isDeepStrictEqual(incremental(), scratch())).toBe(false);
});

test("an edit inside a method's body invalidates no other file", () => {
  const project = new EditedProject(filesFor);
  const { incremental } = bundler(project);
  const edit = (value: number) =>
    project.write({
      'src/far.ts': `${project.read('src/far.ts').split('\nexport class')[0]}\nexport class Far { size() { return ${value}; } }`,
    });
  incremental();
  for (const value of [1, 2]) {
    edit(value);
    incremental();
  }
  const analysed = jest.spyOn(jest.requireActual<any>('../../dist/transformer/analysis/file.js'), 'analyseFile');
  edit(3);
  incremental();
  expect(new Set(analysed.mock.calls.map(([, file]: any) => file.fileName))).toEqual(new Set([project.path('src/far.ts')]));
});
