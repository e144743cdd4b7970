import type { FlagKey } from 'halyard-flags';
import { flagGuard, type FlagGuardOptions } from 'halyard-flags/vue';
import { useNuxtApp, type NuxtApp, type RouteMiddleware } from 'nuxt/app';
import type { RouteLocationNormalized, RouteLocationRaw } from 'vue-router';
import { useFlagClient } from './composables';
import { payloadSlot } from './contract';

/** Sends the page as `ssr: false` would: its root element is empty, and the browser renders it. */
function leaveToBrowser(app: NuxtApp) {
  app.hook('app:rendered', ({ renderResult }) => {
    if (!renderResult) return;
    const { html } = renderResult;
    renderResult.html = html.slice(0, html.indexOf('>') + 1) + html.slice(html.lastIndexOf('</'));
    app.ssrContext!.noSSR = true;
    Object.assign(app.payload, { serverRendered: false, data: {}, state: {}, halyard: undefined });
  });
}

/**
 * Route middleware that waits until the flag is confirmed as this user's, and lets them pass while it is on. If it
 * refuses them later, the open page is left.
 */
export function flagMiddleware<K extends FlagKey>(
  key: K,
  options: FlagGuardOptions<K, RouteLocationRaw, RouteLocationNormalized> = {},
): RouteMiddleware {
  return async (to) => {
    const app = useNuxtApp();
    const page = payloadSlot(app).halyard;
    const forEverybody = !!page && !page.context;
    // One answer, whichever it were, would be wrong for some of this page's visitors.
    if (import.meta.server && forEverybody) return void leaveToBrowser(app);
    // The server has refused already, and has reported that.
    if (!import.meta.server && app.isHydrating && app.payload.error) return;
    return flagGuard(useFlagClient(), key, options)(to);
  };
}
