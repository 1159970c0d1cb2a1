import type { Project } from './project';

/** Compiles, and expects an error on each line that ends in `// error: code`, and on no other. */
export function expectMarkedErrors(project: Project, files: Record<string, string>) {
  const expected = Object.entries(files).flatMap(([name, text]) =>
    text.split('\n').flatMap(
      (line, index) =>
        /\/\/ error: (\S+)$/
          .exec(line)
          ?.slice(1)
          .map((code) => `${name}:${index + 1} ${code}`) ?? [],
    ),
  );
  const reported = project
    .write(files)
    .compile()
    .map((error) => error.replace(/ typekey\((.*?)\):.*/s, ' $1'));
  expect(reported.sort()).toEqual(expected.sort());
}
