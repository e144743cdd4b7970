'use client';

import { createProvider } from 'halyard-flags/next-client';
import { commonOptions } from '@shared/ssr';

export const Provider = createProvider(commonOptions);
export { Experiments, Values } from '@shared/Values';
