// Real clients, bound and injected by their own types. None of them connects to anything.
import { Consumer } from './consumer';

const PACKAGES = 'drizzle-orm@0.44 kysely@0.28 mongoose@8 typeorm@0.3 redis@5 pino@9 fastify@5 zod@4 @types/node@20';

const CLIENTS = `
  import { type PgRemoteDatabase, drizzle } from 'drizzle-orm/pg-proxy';
  import { pgTable, serial, text } from 'drizzle-orm/pg-core';
  import Fastify, { type FastifyInstance } from 'fastify';
  import { DummyDriver, Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
  import { type Model, Schema, model } from 'mongoose';
  import { type Logger, pino } from 'pino';
  import { type RedisClientType, createClient } from 'redis';
  import { DataSource } from 'typeorm';
  import { Singleton, bind, injectable, provide } from 'typekey';
  import { z } from 'zod';

  const users = pgTable('users', { id: serial('id').primaryKey(), name: text('name').notNull() });
  const schema = { users };
  const settings = z.object({ port: z.number().default(80), host: z.string().default('localhost') });
  type Config = z.infer<typeof settings>;
  interface Tables { orders: { total: number } }
  interface Cat { name: string }

  @injectable()
  export class App {
    constructor(
      readonly db: PgRemoteDatabase<typeof schema>,
      readonly table: typeof users,
      readonly kysely: Kysely<Tables>,
      readonly cats: Model<Cat>,
      readonly orm: DataSource,
      readonly redis: RedisClientType,
      readonly log: Logger,
      readonly server: FastifyInstance,
      readonly config: Config,
    ) {}
  }

  const dialect = {
    createAdapter: () => new SqliteAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (db: Kysely<any>) => new SqliteIntrospector(db),
    createQueryCompiler: () => new SqliteQueryCompiler(),
  };
  export const clients = [
    provide(() => drizzle(async () => ({ rows: [] }), { schema })),
    bind<typeof users>().toValue(users),
    provide(() => new Kysely<Tables>({ dialect })),
    bind<Model<Cat>>().toFactory(() => model<Cat>('Cat', new Schema<Cat>({ name: String }, { autoIndex: false, autoCreate: false }))),
    provide(() => new DataSource({ type: 'postgres', driver: {} })),
    provide((): RedisClientType => createClient()),
    bind<Logger>().toFactory(() => pino()),
    bind<FastifyInstance>().toFactory(() => Fastify()).in(Singleton),
    provide(() => settings.parse({})),
  ];
  export const inferred = provide(() => Fastify());`;

const main = (rules: string) => ({
  'src/main.ts': `import { createInjector } from 'typekey';
    import { App, clients, inferred } from './clients.js';
    const { db, table, kysely, cats, orm, redis, log, server, config } = createInjector(${rules}).get(App);
    console.log(db.select().from(table).toSQL().sql, kysely.selectFrom('orders').select('total').compile().sql);
    console.log(cats.modelName, orm.isInitialized, redis.isOpen, log.level, typeof server.inject, config.port);`,
});

let consumer: Consumer;
beforeAll(() => void (consumer = Consumer.install(`typescript@5.9.3 ${PACKAGES}`)));
const projectWith = (rules: string) => consumer.project({ 'src/clients.ts': CLIENTS, ...main(rules) }, { skipLibCheck: true });

test('each client is injected by its own type', () => {
  expect(projectWith('clients').succeeds('typekey build && node out/main.js')).toBe(
    'select "id", "name" from "users" select "total" from "orders"\nCat false false info function 80\n',
  );
});

test('a missing client is named as it was written, by the build and at run time', () => {
  const project = projectWith('inferred');
  const built = project.fails('typekey build');
  expect(built).toMatchSnapshot();
  project.write({ 'src/main.ts': project.read('src/main.ts').replace('const {', '// typekey-ignore\nconst {') });
  const thrown = project.fails('typekey build && node out/main.js');
  expect(thrown.match(/nothing provides .*/g)!.sort()).toEqual(built.match(/nothing provides .*/g)!.sort());
  expect(thrown).toContain('To use it, write bind<FastifyInstance>() there.');
});
