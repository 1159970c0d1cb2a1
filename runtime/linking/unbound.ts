import { type Unbound, unboundWith } from '../rules/bind.js';
import type { BindingStatement } from './bindings.js';

/** Starts a rule of your extension, which users finish as they do `bind<T>()`. That adds a `plan` to `subject`. */
export function unbound<T, S extends BindingStatement = BindingStatement>(subject: Omit<S, 'plan'>): Unbound<T> {
  return unboundWith(subject);
}
