// What discover.test.ts finds.
import { injectable } from 'typekey';

export interface Loader<Format extends string> {
  readonly format: Format;
}
@injectable()
export class YamlLoader implements Loader<'yml'> {
  readonly format = 'yml';
}
@injectable()
export class JsonLoader implements Loader<'json'> {
  readonly format = 'json';
}
export class UnmarkedLoader implements Loader<'ini'> {
  readonly format = 'ini';
}
@injectable()
export class Unrelated {}
