import { PROGRAM } from '../support/far-type';
import { Project } from '../support/project';

test('esbuild gives no warnings, and reads a tag with a value', () => {
  const project = new Project({
    ...PROGRAM,
    'src/tagged.ts': `import { methodTag } from 'typekey';
      const role = methodTag<string>('role');
      export class Tagged { @role.with('admin') run() { return 'ran'; } }`,
    'src/start.ts': `import { discover } from 'typekey';
      import './main.js';
      import { Tagged } from './tagged.js';
      console.log(new Tagged().run(), discover<object>('./serv*.ts').length);`,
    'build.js': `require('esbuild').build({
      entryPoints: ['src/start.ts'], bundle: true, target: 'es2022', outdir: 'out', plugins: [require('typekey/esbuild')()],
    });`,
  }).link('esbuild');
  expect(project.node('build.js')).toMatchObject({ status: 0, output: '' });
  expect(project.node('out/start.js').output).toBe('key=Apple\nran 1\n');
});
