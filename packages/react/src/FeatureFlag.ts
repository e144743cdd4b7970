import { fallbackUnlike, selectBranch, watchFeature, type FlagKey, type Flags, type FlagValue } from 'halyard-flags';
import { createElement, Fragment, type ReactElement, type ReactNode } from 'react';
import { useWatcher, type UseFeatureOptions } from './useWatcher';

/** Props of `<FeatureFlag>`. */
export interface FeatureFlagProps<K extends FlagKey = FlagKey> extends UseFeatureOptions {
  /** The flag's key. */
  flag: K;
  /** The value that shows the children; objects compare by content. Default: any truthy value. */
  value?: Flags[K] | undefined;
  /** Shown while the flag is on, or equals `value`. A function receives the flag's value. */
  children?: ReactNode | ((value: NonNullable<FlagValue<K>>) => ReactNode);
  /** Shown otherwise. Default: nothing. */
  fallback?: ReactNode;
  /** Shown in place of both while the flag is loading; `null` shows nothing. Default: `fallback`. */
  initializing?: ReactNode;
  /** Shown in place of both while a context change waits for its flags. Default: the previous branch. */
  reconciling?: ReactNode;
}

/** Shows one of its branches, by a flag. */
export function FeatureFlag<K extends FlagKey>(props: FeatureFlagProps<K>): ReactElement {
  const { flag, value, children, fallback, initializing, reconciling, ...options } = props;
  const gate = { value, initializing: initializing !== undefined, reconciling: reconciling !== undefined };
  const takesValue = typeof children === 'function';

  const [branch, flagValue] = useWatcher([flag, gate, takesValue], options, (client, given) =>
    watchFeature(client, flag, fallbackUnlike(value), { ...given, canWait: true }, (feature, waiting, isPreview) => {
      // The commit may bring this user's cached flags, so a fallback that redirects must not mount before it.
      const branch = selectBranch(feature, waiting, isPreview ? { ...gate, initializing: true } : gate);
      return [branch, takesValue && feature.value] as const;
    }),
  );

  const content = () => (takesValue ? children(flagValue as NonNullable<FlagValue<K>>) : children);
  const shown = branch === 'content' ? content() : { fallback, initializing, reconciling }[branch];
  // The key keeps one branch from taking over another's state.
  return createElement(Fragment, { key: branch }, shown);
}
