/** @jest-environment jsdom */
import { createFlags, flagGuard } from 'halyard-flags/vue';
import { createApp, h, shallowRef } from 'vue';
import { createMemoryHistory, createRouter, RouterView } from 'vue-router';
import { describeGuards } from '../../../test-support/guards';

describe.each(['beforeEnter', 'beforeEach'])('in %s', (hook) =>
  describeGuards((client, { path, user: firstUser, options }) => {
    const guard = () => flagGuard(client, 'reports', { redirect: '/plans', ...options });
    const routes = ['/', '/reports', '/exports', '/plans', '/goodbye'].map((path) => ({
      path,
      component: { render: () => path },
      ...(path.endsWith('ports') && hook === 'beforeEnter' && { beforeEnter: guard() }),
    }));
    const history = createMemoryHistory();
    history.replace(path);
    const router = createRouter({ history, routes });
    // As Nuxt's middleware does, this makes a guard for each navigation.
    if (hook === 'beforeEach') router.beforeEach((to) => !to.path.endsWith('ports') || guard()(to));
    const user = shallowRef(firstUser);
    const container = document.createElement('div');
    const app = createApp({ render: () => h(RouterView) });
    app
      .use(router)
      .use(createFlags(client, { context: user }))
      .mount(container);
    return {
      go: (to) => void router.push(to),
      page: () => container.textContent || undefined,
      setUser: (next) => void (user.value = next),
      reload: () => void router.push({ query: { again: 1 } }),
      back: () => router.back(),
      close: () => app.unmount(),
    };
  }),
);
