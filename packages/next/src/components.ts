import { fallbackUnlike, passes, type FlagKey, type Flags, type FlagValue } from 'halyard-flags';
import { NEEDS_KEYS, type PageFlags, type RequestFlags } from 'halyard-flags/server';
import { createElement, Fragment, Suspense, type ReactElement, type ReactNode } from 'react';
import { createBackendCheck } from './backendCheck';
import type { NextFlagsOptions } from './options';
import type { ShownGate } from './wire';

/** Props of the server-side `<FeatureFlag>`. */
export interface FeatureFlagProps<K extends FlagKey = FlagKey> {
  /** The flag's key. */
  flag: K;
  /** The value that shows the children; objects compare by content. Default: any truthy value. */
  value?: Flags[K] | undefined;
  /** Shown while the flag is on, or equals `value`. A function receives the flag's value. */
  children?: ReactNode | ((value: NonNullable<FlagValue<K>>) => ReactNode);
  /** Shown otherwise. Default: nothing. */
  fallback?: ReactNode;
  /** Guards the page: a user whom the flag refuses, now or while it is open, is sent here. Default: none. */
  redirect?: string | undefined;
  /** Shown until the branch has been streamed in. Default: nothing with `cacheComponents`; else the page waits. */
  initializing?: ReactNode;
  /** `false` keeps the branch when the flag changes. Default: `true`, which refreshes the route. */
  updateOnConfigurationChanged?: boolean | undefined;
}

/** The Server Components that render from one set of flags. */
export interface FlagComponents {
  /** Gives the Client Components below it their flags. */
  Flags(props: { children?: ReactNode }): ReactElement;
  /** Renders one branch on the server, and fires the exposure in the browser once that branch is shown. */
  FeatureFlag<K extends FlagKey>(props: FeatureFlagProps<K>): ReactElement;
}

/** Where components get their flags. */
interface Source {
  read(): Promise<Pick<RequestFlags, 'peek' | 'getFeature' | 'forPage'>>;
  /** Whether waiting for them would keep the rest of the page from being prerendered. */
  streams: boolean;
  /** Whether a page gets every flag although the app has not said so. */
  hasEveryFlag?: boolean;
}

export function createComponents(
  { Provider }: NextFlagsOptions,
  { read, streams, hasEveryFlag }: Source,
): FlagComponents {
  function requireProvider() {
    if (Provider) return Provider;
    throw new Error('`<Flags>` and `<FeatureFlag>` need the `Provider` option: pass what `createProvider` returns.');
  }

  const check = hasEveryFlag ? createBackendCheck() : undefined;

  async function forPage(): Promise<PageFlags> {
    const flags = await read();
    if (await check?.lacksBackend()) throw new TypeError(NEEDS_KEYS);
    return flags.forPage();
  }

  async function AwaitedFlags({ children }: { children?: ReactNode }) {
    return createElement(requireProvider(), { flags: await forPage() }, children);
  }

  async function Branch(props: FeatureFlagProps) {
    const { flag, value: wanted, children, fallback, redirect, updateOnConfigurationChanged: live = true } = props;
    const flags = await read();
    const feature = flags.peek(flag, fallbackUnlike(wanted));
    const passed = passes(feature, { value: wanted });
    if (!passed && redirect) {
      // No page will reach the browser, so the refusal counts here.
      flags.getFeature(flag, fallbackUnlike(wanted));
      // Only the App Router's bundles can load this module.
      (await import('next/navigation')).redirect(redirect);
    }
    const takesValue = typeof children === 'function';
    const counts = !feature.errorCode && feature.source !== 'override';
    const gate: ShownGate = { flag, wanted, value: feature.value, passed, takesValue, counts, live, redirect };
    const shown = !passed ? fallback : takesValue ? children(feature.value as never) : children;
    return createElement(
      Fragment,
      null,
      // The key keeps one branch from taking over the other's state.
      createElement(Fragment, { key: String(passed) }, shown),
      createElement(requireProvider(), { flags: flags.forPage([flag]), gate }),
    );
  }

  return {
    Flags({ children }) {
      const backendCheck = check?.openId();
      return createElement(
        Fragment,
        null,
        backendCheck !== undefined && createElement(requireProvider(), { backendCheck }),
        streams
          ? createElement(requireProvider(), { flags: forPage() }, children)
          : createElement(AwaitedFlags, null, children),
      );
    },

    FeatureFlag(props) {
      const branch = createElement(Branch, props as FeatureFlagProps);
      const { initializing } = props;
      return streams || initializing !== undefined
        ? createElement(Suspense, { fallback: initializing }, branch)
        : branch;
    },
  };
}
