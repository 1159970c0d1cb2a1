import { spawnSync } from 'node:child_process';
import { ROOT } from './support/project';

function save(page: string) {
  const script = `import { withFigures } from './bench/report.mjs'; console.log(withFigures(${JSON.stringify(page)}, '$1 a run'))`;
  return spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT, encoding: 'utf8' });
}

test('figures are saved between the marks, even into an empty block', () => {
  expect(save('a\n<!-- figures -->\n<!-- /figures -->\nb').stdout).toMatch(
    /^a\n<!-- figures -->\s+\$1 a run\s+<!-- \/figures -->\nb/,
  );
});

test('a page that lacks a mark fails the run', () => {
  expect(save('<!-- figures -->')).toMatchObject({ status: 1, stderr: expect.stringContaining('The figures were not saved') });
});
