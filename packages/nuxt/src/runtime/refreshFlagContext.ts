import { useNuxtApp } from 'nuxt/app';
import { appSlot } from './contract';

/**
 * Finds out again who the user is and whether they consent, and resolves when their flags are there or `timeout` has
 * passed. Navigations wait for that too. `reset` drops the last user's values at once. On a server it does nothing.
 */
export async function refreshFlagContext(options?: { reset?: boolean | undefined }): Promise<void> {
  await appSlot(useNuxtApp()).halyard?.refresh?.(options);
}
