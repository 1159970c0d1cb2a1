import * as fs from 'node:fs';
import { readSealed, writeSealed } from '../../dist/transformer/hosts/cache/sealed-files.js';
import { Project } from '../support/project';

// On any system, a file can't be renamed onto a folder. That is as it is on Windows with a file that another process has open.
test('what stands in the way of a new file is moved aside, and no draft is left', () => {
  const project = new Project({ 'cache/log/held': '' });
  writeSealed(project.path('cache/log'), 'new');
  expect(readSealed(project.path('cache/log'))).toEqual(['new']);
  expect(fs.readdirSync(project.path('cache'))).toEqual(['log']);
});

test('the drafts of processes that are long gone are swept, and those being written are not', () => {
  const project = new Project({ 'cache/log.12-0': '', 'cache/log.13-0': '', 'cache/other': '' });
  for (const name of ['log.12-0', 'other']) fs.utimesSync(project.path(`cache/${name}`), 0, 0);
  writeSealed(project.path('cache/log'), 'new');
  expect(fs.readdirSync(project.path('cache'))).toEqual(['log', 'log.13-0', 'other']);
});
