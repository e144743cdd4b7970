'use client';

import { createProvider } from 'halyard-flags/next-client';

export const Provider = createProvider({ backend: () => import('./backend'), stickyBuckets: true });
