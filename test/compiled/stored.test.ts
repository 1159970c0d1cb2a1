// Compiled applications as a release wrote them, with what each printed. They are never regenerated.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { Project, ROOT } from '../support/project';

const SAMPLE = path.join(ROOT, 'test/libraries/compiled/application');
const printed: Record<string, string> = JSON.parse(fs.readFileSync(path.join(SAMPLE, 'printed.json'), 'utf8'));

const project = new Project({ 'package.json': { name: 'app', type: 'module' } });
fs.cpSync(SAMPLE, project.path('out'), { recursive: true });

test.each(Object.keys(printed))("today's runtime runs %s", (name) => {
  expect(project.node(`out/${name}.js`, 'a').output).toBe(printed[name]);
});
