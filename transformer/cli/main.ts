#!/usr/bin/env node
import { Command, Option } from 'commander';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { BuildError } from '../build-error.js';
import { build } from './build.js';
import { check } from './check.js';
import { FORMATS, graph } from './graph/graph.js';
import { init } from './init/init.js';
import { why } from './why.js';

const { version } = JSON.parse(fs.readFileSync(path.join(__dirname, '../../../package.json'), 'utf8')) as { version: string };
const project = (): Option => new Option('-p, --project <path>', 'a tsconfig, or its folder (default: the nearest)');
const injector = (): Option =>
  new Option('-i, --injector <place>', 'only the injectors made there: src/app.ts, or src/app.ts:12');

/** Runs a command that tells whether all was well. */
const action =
  <A extends unknown[]>(command: (...args: A) => boolean | Promise<boolean>) =>
  async (...args: A): Promise<void> => {
    try {
      if (!(await command(...args))) process.exitCode = 1;
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      console.error(error.message.trimEnd());
      process.exitCode = 1;
    }
  };

const program = new Command('typekey').description('Dependency injection for TypeScript').version(version);

program.command('init').description('set up the project in this folder, for the tools that it uses').action(action(init));

program
  .command('build')
  .description('compile a project and those that it references, in place of tsc')
  .addOption(project())
  .option('-w, --watch', 'build again after each change')
  .action(action(build));

program
  .command('check')
  .description('report every problem that can be found without running the program')
  .addOption(project())
  .option('--json', 'print JSON, for tools')
  .action(action(check));

program
  .command('why')
  .description('tell which binding serves a key, why that one, and who needs it')
  .argument('<key>', "as it is written or printed, such as 'Repo<User>'; or its id")
  .addOption(project())
  .addOption(injector())
  .action(action(why));

program
  .command('graph')
  .description('print the graph of each injector')
  .addOption(project())
  .addOption(injector())
  .addOption(new Option('-f, --format <format>', 'how to write it').choices(Object.keys(FORMATS)).default('tree'))
  .option('-o, --output <file>', 'write it to a file')
  .action(action(graph));

void program.parseAsync();
