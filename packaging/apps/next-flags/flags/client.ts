'use client';

import { createProvider } from 'halyard-flags/next-client';

export const Provider = createProvider({
  backend: () => import('./backend'),
  stickyBuckets: true,
  setup(client) {
    const exposures: string[] = [];
    Object.assign(window, { exposures, client });
    client.on('exposure', ({ experiment, result }) =>
      exposures.push(`${experiment.key} ${result.value} ${result.hashValue}`),
    );
  },
});
