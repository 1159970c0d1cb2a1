// Projects outside the checkout that have installed the packed package, as a user's have.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import ts from 'typescript';
import { COMPILED_MAIN, MISSING, PROGRAM, REFUSAL, far, rules, service } from '../support/far-type';
import { ENV, eventually, start } from '../support/processes';
import { type Files, PLUGIN, tsconfig, writeFiles } from '../support/project';

export const TARBALL = process.env.TYPEKEY_TARBALL!;

export const RUNTIME_TARBALL = process.env.TYPEKEY_RUNTIME_TARBALL!;
export const NPM_INSTALL = 'npm install --prefer-offline --no-audit --no-fund';

export class Consumer {
  constructor(
    readonly root: string,
    readonly bin: string,
  ) {}

  /** A new folder, with these packages installed. */
  static install(packages: string, typekey = TARBALL) {
    const root = fs.mkdtempSync(path.join(path.dirname(TARBALL), 'consumer-'));
    const consumer = new Consumer(root, path.join(root, 'node_modules/.bin')).write({
      'package.json': { name: 'app', private: true },
    });
    consumer.succeeds(`${NPM_INSTALL} ${typekey} ${packages}`);
    return consumer;
  }

  /**
   * The project that a package's generator writes into the folder `app`. It has typekey-runtime as a dependency, and typekey and
   * these packages as dev dependencies. It runs on the Node of `tools`, if that has one.
   */
  static fromTemplate(generator: string, packages = '', tools?: Consumer) {
    const parent = fs.mkdtempSync(path.join(path.dirname(TARBALL), 'template-'));
    const bins = [path.join(parent, 'app/node_modules/.bin'), ...(tools ? [tools.bin] : [])].join(path.delimiter);
    new Consumer(parent, bins).succeeds(`npx --yes --prefer-offline ${generator}`);
    const consumer = new Consumer(path.join(parent, 'app'), bins);
    consumer.succeeds(`${NPM_INSTALL} ${RUNTIME_TARBALL} && ${NPM_INSTALL} --save-dev ${TARBALL} ${packages}`);
    return consumer;
  }

  /** A copy of its manifests and of these outputs, with only what production needs installed, as in the last stage of a Dockerfile. */
  deployed(...outputs: string[]) {
    const copy = new Consumer(
      fs.mkdtempSync(`${this.root}-deployed-`),
      this.bin.split(path.delimiter).slice(1).join(path.delimiter),
    );
    for (const name of ['package.json', 'package-lock.json', ...outputs])
      fs.cpSync(path.join(this.root, name), path.join(copy.root, name), { recursive: true, verbatimSymlinks: true });
    copy.succeeds('npm ci --omit=dev --prefer-offline --no-audit --no-fund');
    expect(fs.existsSync(path.join(copy.root, 'node_modules/typekey'))).toBe(false);
    return copy;
  }

  /** A project within it, with the sample program. */
  project(files: Files = {}, options: object = {}, type = 'commonjs') {
    const config = tsconfig({ lib: ['ES2022', 'DOM'], skipLibCheck: false, ...options });
    const project = new Consumer(fs.mkdtempSync(path.join(this.root, 'project ')), this.bin);
    return project.write({ ...PROGRAM, 'package.json': { name: 'app', type }, 'tsconfig.json': config, ...files });
  }

  /** Gives the project these scripts and runs `typekey init`, which must leave nothing to do. */
  init(scripts: Record<string, string>) {
    this.write({ 'package.json': { ...JSON.parse(this.read('package.json')), scripts } });
    expect(this.succeeds('typekey init')).not.toContain('Left for you');
    return this;
  }

  private get options() {
    return { cwd: this.root, env: { ...ENV, PATH: `${this.bin}${path.delimiter}${ENV.PATH}` } };
  }

  write(files: Files) {
    writeFiles(this.root, files);
    return this;
  }

  read(name: string) {
    return fs.readFileSync(path.join(this.root, name), 'utf8');
  }

  run(command: string) {
    const { status, stdout, stderr } = spawnSync(command, { ...this.options, shell: true, encoding: 'utf8', timeout: 500_000 });
    return { ok: status === 0, output: stdout + stderr };
  }

  succeeds(command: string) {
    const { ok, output } = this.run(command);
    if (!ok) throw new Error(`${command} failed:\n${output}`);
    return output;
  }

  fails(command: string) {
    const { ok, output } = this.run(command);
    if (ok) throw new Error(`${command} did not fail:\n${output}`);
    return output;
  }

  start(command: string) {
    return start('sh', ['-c', `exec ${command}`], this.options);
  }
}

/** Turns `compile` on, until it is disposed. */
function compiling(project: Consumer): Disposable {
  const name = ['tsconfig.app.json', 'tsconfig.json'].find((each) => fs.existsSync(path.join(project.root, each)))!;
  const originals = Object.fromEntries([name, 'src/main.ts', 'src/far.ts'].map((each) => [each, project.read(each)]));
  const { config } = ts.parseConfigFileTextToJson(name, originals[name]);
  config.compilerOptions.plugins = [{ ...PLUGIN, checkGraph: 'strict', compile: true }];
  const main = originals['src/main.ts'].includes(".js'") ? COMPILED_MAIN : COMPILED_MAIN.replaceAll(".js'", "'");
  project.write({ [name]: config, 'src/main.ts': main, ...far('Apple') });
  return { [Symbol.dispose]: () => void project.write(originals) };
}

/** What is asked of every host, run again and again with whatever cache it has. `command` builds and runs the program. */
export function checkHost(project: Consumer, command: string, errors = { refusal: REFUSAL, missing: MISSING }) {
  expect(project.succeeds(command)).toContain('key=Apple');
  expect(project.write(far('Pear')).succeeds(command)).toContain('key=Pear');
  expect(project.write(service('any')).fails(command)).toMatch(errors.refusal);
  expect(project.write({ ...service(), ...rules(false) }).fails(command)).toMatch(errors.missing);
  expect(project.write(rules()).succeeds(command)).toContain('key=Pear');

  using _ = compiling(project);
  expect(project.succeeds(command)).toContain('key=Apple compiled');
  expect(project.write(far('Pear')).succeeds(command)).toContain('key=Pear compiled');
}

/** The same, of a watcher. `run` runs what it has built; without one, the watcher runs the program itself. */
export async function checkWatcher(project: Consumer, command: string, run?: string, missing = MISSING) {
  // A watcher may have written its output before it has begun to watch again.
  const settle = () => new Promise((resolve) => setTimeout(resolve, 1500));
  const gives = (watcher: ReturnType<Consumer['start']>, key: string) =>
    run ? eventually(() => project.run(run).output, `key=${key}`) : watcher.prints(new RegExp(`key=${key}`));
  {
    await using watcher = project.start(command);
    await gives(watcher, 'Apple').then(settle);
    project.write(far('Pear'));
    await gives(watcher, 'Pear').then(settle);
    project.write(rules(false));
    await watcher.prints(missing).then(settle);
    project.write({ ...rules(), ...far('Apple') });
    await gives(watcher, 'Apple');
  }

  using _ = compiling(project);
  await using watcher = project.start(command);
  await gives(watcher, 'Apple compiled').then(settle);
  project.write(far('Pear'));
  await gives(watcher, 'Pear compiled');
}
