import { localFlags } from 'halyard-flags';
import { createProvider } from 'halyard-flags/next-client';
import { AppRouterContext } from 'next/dist/shared/lib/app-router-context.shared-runtime';
import type { ReactElement } from 'react';
import { renderToString } from 'react-dom/server';
import { createApp } from './app';

jest.mock('next/headers.js', () => ({
  headers: async () => new Headers({ host: 'shop.test' }),
  cookies: async () => ({ getAll: () => [], set() {} }),
}));

/** Runs a gate's Server Components, and renders the rest to HTML. */
async function renderGate(serverOptions: object, browserOptions: object) {
  const { FeatureFlag } = createApp({ banner: true }, { ...serverOptions, Provider: createProvider(browserOptions) });
  const { type, props } = FeatureFlag({ flag: 'banner', children: 'Sale' });
  const branch = await (type as (props: unknown) => Promise<ReactElement>)(props);
  return renderToString(<AppRouterContext value={{} as never}>{branch}</AppRouterContext>);
}

test.each([
  ['no backend and no `keys`, since it sends only its own flag', {}, {}],
  ['`keys`', { keys: [] }, {}],
  ['a backend in the browser', {}, { backend: localFlags({}) }],
])('a gate renders with %s', async (_, serverOptions, browserOptions) => {
  expect(await renderGate(serverOptions, browserOptions)).toBe('Sale');
});
