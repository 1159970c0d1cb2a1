import { Consumer } from '../consumer';

const SCHEMA = `generator client {\n  provider = "prisma-client"\n  output = "../src/generated"\n}
datasource db {\n  provider = "sqlite"\n}
model User {\n  id Int @id\n  name String\n}`;

const main = (declaration: string) => ({
  'src/main.ts': `import { bind, createInjector } from 'typekey';
    import type { PrismaClient } from './generated/client.js';
    const extend = (client: PrismaClient) =>
      client.$extends({ result: { user: { loud: { needs: { name: true }, compute: ({ name }) => name.toUpperCase() } } } });
    ${declaration}
    console.log(createInjector(bind<Db>().toValue({ user: 'bound' } as unknown as Db)).get<Db>().user);`,
});

test("an extended client's type is refused with a cure that works", () => {
  const project = Consumer.install('typescript@5.9.3 node@24 prisma@7 @prisma/client@7 @types/node@24').project(
    { 'prisma/schema.prisma': SCHEMA, ...main('type Db = ReturnType<typeof extend>;') },
    { skipLibCheck: true, types: ['node'] },
    'module',
  );
  // Generating needs no engine, but would download one unless it is told of some file.
  project.succeeds('CHECKPOINT_DISABLE=1 PRISMA_SCHEMA_ENGINE_BINARY="$(command -v node)" prisma generate');
  expect(project.fails('typekey build')).toMatch(/unresolved-type.*Declare an interface for the type that holds it/);
  project.write(main('interface Db extends ReturnType<typeof extend> {}'));
  expect(project.succeeds('typekey build && node out/main.js')).toBe('bound\n');
});
