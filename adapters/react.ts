'use client';
import { type ReactElement, type ReactNode, createContext, createElement, useContext, useMemo } from 'react';
import { fail } from '../runtime/errors.js';
import type { AnyClass } from '../runtime/graph/descriptions.js';
import type { KeyOfClass, Reified } from '../runtime/graph/markers.js';
import type { Injector } from '../runtime/injector.js';
import { shared } from '../runtime/process.js';
import { requested } from '../runtime/rules/key-of.js';
import type { Module } from '../runtime/rules/rule.js';
import { useMayRenderChildren } from './react-retries.js';
import { type Holder, useSubtree } from './react-subtree.js';

/** Shared, so that a provider from the ES module serves a hook from the CommonJS one. */
const InjectorContext = shared('react', createContext<Holder | undefined>(undefined));

function useNearest(name: string): Injector {
  return (
    useContext(InjectorContext)?.injector ??
    fail([
      'no-injection-context',
      `${name} has no injector above it`,
      'Put <InjectorProvider injector={…}> round the application.',
    ])
  );
}

/** Gives `injector` to the components within it. It does not dispose it: whoever made it does. */
export function InjectorProvider({ injector, children }: { injector: Injector; children?: ReactNode }): ReactElement {
  const value = useMemo(() => ({ injector }), [injector]);
  return createElement(InjectorContext.Provider, { value }, children);
}

/**
 * Gives the components within it a child injector with these rules, starts that on mount, and disposes it on unmount. Other
 * rules give another child, so keep them in a constant, or in `useMemo`.
 */
export function RulesProvider(props: { rules: Module; children?: ReactNode }): ReactElement {
  const parent = useNearest('RulesProvider');
  const value = useSubtree(parent, props);
  return createElement(InjectorContext.Provider, { value }, useMayRenderChildren(parent) ? props.children : undefined);
}

/** The object for `T`, from the nearest provider. A transient is kept from one render to the next. */
export function useInject<T>(key?: Reified<T>): T;
/** `useInject(Cart)` is `useInject<Cart>()`. */
export function useInject<T>(type: AnyClass<T>, key?: KeyOfClass): T;
export function useInject(subject?: unknown, ofClass?: KeyOfClass): unknown {
  const key = requested(subject, ofClass, 'useInject');
  const injector = useNearest('useInject');
  return useMemo(() => injector.get(key), [injector, key]);
}
