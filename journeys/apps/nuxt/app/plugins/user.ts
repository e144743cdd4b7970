import { loadUser } from '@shared/account';
import { findUser, settings } from '@shared/ssr';

export default defineNuxtPlugin(async (app) => {
  const user = useUser();
  if (import.meta.server && !import.meta.prerender) {
    user.value = await findUser(useRequestHeader('cookie')).catch(() => 'pending' as const);
  }
  if (import.meta.client && user.value === 'pending') {
    app.hooks.hookOnce('app:suspense:resolve', () => void loadUser().then((found) => (user.value = found)));
  }
  if (settings.variant === 'user-from-state') await setFlagContext(user);
});
