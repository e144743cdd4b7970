import { useNuxtApp } from 'nuxt/app';
import { appSlot } from './contract';

/**
 * Finds out again who the user is, after a login or logout, and resolves when their flags are there. `reset` drops the
 * last user's values at once. On a server it does nothing.
 */
export async function refreshFlagContext(options?: { reset?: boolean }): Promise<void> {
  const flags = appSlot(useNuxtApp()).halyard;
  await flags?.client.setContext(flags.findContext(), options);
}
