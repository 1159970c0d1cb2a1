#!/usr/bin/env node
import { Command, Option } from 'commander';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { BuildError } from '../diagnostics.js';
import { build } from './build.js';
import { init } from './init/init.js';

const { version } = JSON.parse(fs.readFileSync(path.join(__dirname, '../../../package.json'), 'utf8')) as { version: string };
const project = (): Option => new Option('-p, --project <path>', 'a tsconfig, or its folder (default: the nearest)');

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

void program.parseAsync();
