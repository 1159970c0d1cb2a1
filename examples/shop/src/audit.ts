import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Provider, Singleton, injectable } from 'typekey';
import type { User } from './entities.js';
import type { Setting } from './settings.js';

/** One for the whole service. It outlives every request, so it reaches the current user through a provider. */
@injectable({ scope: Singleton })
export class Audit {
  constructor(
    private readonly folder: Setting<'DATA'>,
    private readonly user: Provider<User>,
  ) {}

  record(action: string): Promise<void> {
    return appendFile(join(this.folder, 'audit.log'), `${JSON.stringify({ user: this.user.get().name, action })}\n`);
  }
}
