// What the tests of the frameworks' own starters share.
import { eventually } from '../../support/processes';
import { Consumer } from '../consumer';

/** A folder whose `node` is the newest. */
export const newestNode = () => Consumer.install('', 'node@26');

/** A singleton that counts its calls, in this folder. The injector's file does not import it. */
export const greeter = (folder: string, word = 'hello', name = 'Ann') => ({
  [`${folder}/name.ts`]: `export const name = '${name}';\n`,
  [`${folder}/greeter.ts`]: `import { Singleton, injectable } from 'typekey';
import { name } from './name';

@injectable({ scope: Singleton })
export class Greeter {
  private count = 0;
  greet(): string {
    return \`${word} \${name} \${++this.count}\`;
  }
}
`,
});

/** Starts a server, which must print its address on 127.0.0.1. */
export async function serve(project: Consumer, command: string) {
  const server = project.start(command);
  try {
    const [url] = await server.prints(/http:\/\/127\.0\.0\.1:[1-9]\d*/);
    const get = async (path: string) => (await fetch(url + path)).text();
    const answers = (path: string, wanted: RegExp | string) => eventually(() => get(path).catch(String), wanted);
    return Object.assign(server, { get, answers });
  } catch (error) {
    await server[Symbol.asyncDispose]();
    throw error;
  }
}
