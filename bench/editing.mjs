// What typekey adds to the wait after an edit: in a watching compiler, in Vite's server, and in an editor.
import { execFileSync, spawn } from 'node:child_process';
import { on } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { filesOf } from './building.mjs';
import { EDITS } from './edits.mjs';
import { TSPC, folderWith } from './programs.mjs';
import { least } from './speed.mjs';

/** For each edit, the time from when the watcher says that it has seen it until it has built. Also its memory at the end, in MB. */
async function timeWatcher(rounds, cwd, config, names) {
  const watcher = spawn(process.execPath, ['--max-old-space-size=8192', TSPC, '-p', config, '--watch', '--preserveWatchOutput'], {
    cwd,
  });
  const output = on(watcher.stdout, 'data', { close: ['end'] });
  let text = '';
  const until = async (pattern) => {
    while (!pattern.test(text)) text += (await output.next()).value[0];
    if (/Found [1-9]/.test(text)) throw new Error(text);
    text = text.slice(text.search(pattern) + 1);
    return performance.now();
  };
  try {
    await until(/Found \d+ error/);
    const results = {};
    for (const name of names) {
      const [file, edit] = EDITS[name];
      const times = [];
      for (let round = 0; round <= (name === 'body' ? 2 * rounds : rounds); round++) {
        await setTimeout(300);
        fs.writeFileSync(path.join(cwd, file), edit(fs.readFileSync(path.join(cwd, file), 'utf8')));
        const start = await until(/File change detected/);
        times.push((await until(/Found \d+ error/)) - start);
      }
      // The first edit of a file also has the compiler work out its declarations.
      results[name] = least(times.slice(1));
    }
    return { ...results, memory: Number(execFileSync('ps', ['-o', 'rss=', '-p', String(watcher.pid)])) / 1024 };
  } finally {
    watcher.kill();
  }
}

/** Runs one of this folder's scripts in a project, and gives the least of the times that it prints. */
const timeScript = (cwd, script, ...args) =>
  least(JSON.parse(execFileSync(process.execPath, [path.join(import.meta.dirname, script), ...args], { cwd, encoding: 'utf8' })));

const LISTENERS = `import { forAll, intoSet, requires } from 'typekey';
interface UserEvent { user: string }
interface Joined { user: string; at: Date }
interface Listener<E> { on(event: E): void }
class Audit<E extends UserEvent> { on(event: E): void {} }
export const listeners = [forAll(<E extends UserEvent>() => intoSet<Listener<E>>().to(Audit<E>)), requires<Listener<Joined>[]>()];`;

/** The same project, whose injector also has a template with a constraint. */
const withConstraint = (files) => ({
  ...files,
  'src/listeners.ts': LISTENERS,
  'src/main.ts': `import { listeners } from './listeners.js';\n${files['src/main.ts'].replace('createInjector([', '$&listeners,')}`,
});

/** Milliseconds with typekey, and without. */
export async function measureEditing({ rounds, files }) {
  const watch = async (project, names) => {
    const folder = folderWith('out/edit', project);
    const typekey = await timeWatcher(rounds, folder, 'tsconfig.json', names);
    const plain = await timeWatcher(rounds, folder, 'plain.json', names);
    return (name) => ({ typekey: typekey[name], plain: plain[name] });
  };
  const large = await watch(filesOf(10 * files, true), ['body']);
  const constrained = await watch(withConstraint(filesOf(files, true)), ['body']);
  const small = await watch(filesOf(files, true), Object.keys(EDITS));
  const folder = folderWith('out/edit', filesOf(files, true));
  const editor = (edit) => ({
    typekey: timeScript(folder, 'editor.mjs', edit, 4 * rounds, 'typekey'),
    plain: timeScript(folder, 'editor.mjs', edit, 4 * rounds),
  });
  return {
    "`tspc --watch`: a method's body": small('body'),
    'The same: a new constructor parameter': small('parameter'),
    'The same: the file that has the rules': small('rules'),
    "The same: a method's body, with a constrained template": constrained('body'),
    "The same: a method's body, with ten times the files": large('body'),
    'Memory of that watcher, in MB': large('memory'),
    "Vite's server, from a save to the module, against `tspc --watch`": {
      typekey: timeScript(folder, 'vite.mjs', 2 * rounds),
      plain: small('body').plain,
    },
    "Editor: errors after a keystroke in a method's body": editor('body'),
    'The same: in the file that has the rules': editor('rules'),
  };
}
