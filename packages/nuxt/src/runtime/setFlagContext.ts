import type { ContextInput } from 'halyard-flags';
import { useNuxtApp } from 'nuxt/app';
import type { MaybeRefOrGetter } from 'vue';
import { appSlot } from './contract';

/**
 * Makes the flags' user follow a ref or getter of the app's own state: their attributes, `'pending'` while they are not
 * known, and `null` for nobody. Await it in a plugin. On a server, its first value holds for this request alone.
 */
export const setFlagContext = (context: MaybeRefOrGetter<ContextInput>): Promise<void> =>
  appSlot(useNuxtApp()).halyard!.follow(context);
