import {
  fallbackUnlike,
  selectBranch,
  watchFeature,
  type FlagKey,
  type Flags,
  type FlagValue,
  type ReadOptions,
} from 'halyard-flags';
import { computed, defineComponent, Fragment, h, onBeforeUpdate, shallowReactive, type VNodeProps } from 'vue';
import { useWatcher } from './useWatcher';

/** Props of `<FeatureFlag>`. */
export interface FeatureFlagProps<K extends FlagKey = FlagKey> extends ReadOptions {
  /** The flag's key. */
  flag: K;
  /** The value that shows the default slot; objects compare by content. Default: any truthy value. */
  value?: Flags[K] | undefined;
}

interface FeatureFlagSlots<K extends FlagKey> {
  /** Shown while the flag is on, or equals `value`. */
  default?(props: { value: NonNullable<FlagValue<K>> }): unknown;
  /** Shown otherwise. Default: nothing. */
  fallback?(): unknown;
  /** Shown in place of both while the flag is loading. Default: `fallback`. */
  initializing?(): unknown;
  /** Shown in place of both while a context change waits for its flags. Default: the previous branch. */
  reconciling?(): unknown;
}

/** Shows one of its slots, by a flag. */
export const FeatureFlag = /* @__PURE__ */ defineComponent({
  name: 'FeatureFlag',
  props: {
    flag: { type: String, required: true },
    // With Boolean among its types, Vue would turn a missing `value` into `false`, and `''` into `true`.
    value: null,
    updateOnConfigurationChanged: { type: Boolean, default: true },
    updateOnContextChanged: { type: Boolean, default: true },
  },
  setup(props, { slots }) {
    const state = useWatcher(
      () => [props.flag, fallbackUnlike(props.value)] as const,
      () => ({
        updateOnConfigurationChanged: props.updateOnConfigurationChanged,
        updateOnContextChanged: props.updateOnContextChanged,
      }),
      (client, input, options) =>
        watchFeature(client, ...input, { ...options, canWait: true }, (feature, waiting) => ({ feature, waiting })),
    );

    // `slots` is not reactive, and a slot under `v-if` comes and goes.
    const findSlots = () => ({ initializing: !!slots.initializing, reconciling: !!slots.reconciling });
    const found = shallowReactive(findSlots());
    onBeforeUpdate(() => Object.assign(found, findSlots()));

    const value = computed(() => state.value.feature.value);
    const branch = computed(() =>
      selectBranch(state.value.feature, state.value.waiting, { value: props.value, ...found }),
    );

    // The key keeps one branch from taking over another's elements, and with them what the user has typed.
    return () =>
      h(
        Fragment,
        { key: branch.value },
        (branch.value === 'content' ? slots.default?.({ value: value.value }) : slots[branch.value]?.({})) ?? [],
      );
  },
}) as unknown as new <K extends FlagKey>(
  props: FeatureFlagProps<K>,
) => { $props: FeatureFlagProps<K> & VNodeProps; $slots: FeatureFlagSlots<K> };
