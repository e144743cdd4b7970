import { createFlags } from 'halyard-flags/next';
import type { RequestFlags } from 'halyard-flags/server';
import { commonOptions, consent, findUser, serverOptions } from '@shared/ssr';
import { Provider } from './client';

export const { getFlags, Flags, FeatureFlag, withFlags } = createFlags({
  ...commonOptions,
  ...serverOptions,
  Provider,
  consent,
  context: ({ request }) => findUser(request.headers.get('cookie')),
});

export const describe = (flags: RequestFlags) =>
  `${flags.getValue('greeting', 'loading')} ${flags.getValue('offer', 'loading')}`;
