import * as vue from 'halyard-flags/vue';
import { useNuxtApp } from 'nuxt/app';
import { hasInjectionContext } from 'vue';

/** Vue's injection context ends at the first `await` of a plugin or middleware, while Nuxt restores its own. */
const inNuxt = <Composable extends (...parameters: never[]) => unknown>(composable: Composable) =>
  ((...parameters) =>
    hasInjectionContext()
      ? composable(...parameters)
      : useNuxtApp().vueApp.runWithContext(() => composable(...parameters))) as Composable;

export const useExperiment: typeof vue.useExperiment = /* @__PURE__ */ inNuxt(vue.useExperiment);
export const useFeature: typeof vue.useFeature = /* @__PURE__ */ inNuxt(vue.useFeature);
export const useFeatureIsOn: typeof vue.useFeatureIsOn = /* @__PURE__ */ inNuxt(vue.useFeatureIsOn);
export const useFeatureValue: typeof vue.useFeatureValue = /* @__PURE__ */ inNuxt(vue.useFeatureValue);
export const useFlagClient: typeof vue.useFlagClient = /* @__PURE__ */ inNuxt(vue.useFlagClient);
export const useFlagStatus: typeof vue.useFlagStatus = /* @__PURE__ */ inNuxt(vue.useFlagStatus);
