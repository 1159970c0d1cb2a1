// A class that is picked from a table is built like one that is named.
import { project } from '../support/compiling';

const TABLES = {
  'src/drivers.ts': `
    export interface Storage { place(): string }
    class Disk implements Storage { place() { return 'disk'; } }
    class Cloud implements Storage { constructor(private readonly bucket: string) {} place() { return this.bucket; } }
    export const drivers: Record<string, new (...args: any[]) => Storage> = { disk: Disk, Cloud };
    export const written = { disk: Disk };
    written.disk = Cloud as never;`,
  'src/main.ts': `
    import { type Module, bind, createInjector } from 'typekey';
    import { type Storage, drivers, written } from './drivers.js';
    function show(rule: Module) {
      try { console.log(createInjector([bind<string>().toValue('photos'), rule]).get<Storage>().place()); }
      catch (error: any) { console.log(error.message.split('\\n').filter((line: string) => !/bound at|Written/.test(line)).join('')); }
    }
    let picks = 0;
    for (const name of ['disk', 'Cloud', 's3']) show(bind<Storage>().to(drivers[(picks++, name)]));
    const later = ['disk', 'Cloud'].map((name) => { const Driver = drivers[name]; return () => bind<Storage>().to(Driver); });
    for (const rule of later) show(rule());
    show(bind<Storage>().to(drivers['s3'] ?? drivers['Cloud']));
    show(bind<Storage>().to(written['disk']));
    console.log(picks);`,
};

const EXPECTED = [
  'disk',
  'photos',
  'invalid-rule: the table has no class under "s3"  Its keys are "disk", "Cloud".',
  'disk',
  'photos',
  'photos',
  'invalid-rule: the class Cloud came as a value, and is not @injectable()  Mark it, or name the class itself.',
  '3',
];

test('by the compiler', () => expect(project(TABLES).run()).toEqual(EXPECTED));

test('by a host that edits text', () => {
  expect(project(TABLES).node('--import', 'typekey/register', 'src/main.ts').output.trim().split('\n')).toEqual(EXPECTED);
});
