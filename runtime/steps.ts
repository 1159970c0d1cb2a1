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
  readonly owner?: string | undefined;
  readonly site?: string | undefined;
}

/** How a dependency is asked for: `parameter orders`. */
const roleOf = ({ name, role, mode, owner }: Need): string | undefined =>
  role ?? (name && `${mode === 'inject' ? 'inject in' : 'parameter'} ${name}${owner ? ` of ${owner}` : ''}`);

/** @internal The line of a chain for `need`. `server` is the node or the slot that serves it. */
export const stepOf = (need: Need, server?: { key: Key; site: string | undefined }): Step => ({
  key: server?.key ?? required(need.key),
  role: roleOf(need),
  name: need.name,
  site: need.site,
  boundAt: server?.site,
});
