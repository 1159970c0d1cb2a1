import { required } from './composition/optional.js';
import type { Step } from './errors.js';
import type { Key } from './keys/key.js';

/** @internal What scopes and messages know of a dependency. `Dependency` says what each field means. */
export interface Need {
  readonly key: Key;
  readonly mode?: 'provider' | 'promise' | 'inject' | 'link' | undefined;
  readonly forwards?: boolean | undefined;
  readonly name?: string | undefined;
  readonly role?: string | undefined;
  readonly site?: string | undefined;
}

/** @internal The line of a chain for `need`. `server` is the node or the slot that serves it. */
export const stepOf = ({ key, name, role, mode, site }: Need, server?: { key: Key; site: string | undefined }): Step => ({
  key: server?.key ?? required(key),
  role: role ?? (name && `${mode === 'inject' ? 'inject in' : 'parameter'} ${name}`),
  site,
  boundAt: server?.site,
});
