import { DOCUMENT, inject, REQUEST } from '@angular/core';
import type { FlagClient } from 'halyard-flags';
import type { SsrFlagsOptions } from 'halyard-flags/angular-ssr';
import { growthbook } from 'halyard-flags/growthbook';

export const FLAGS_URL = 'FLAG_SERVICE';

export const logExposures = (client: FlagClient) =>
  client.on('exposure', ({ experiment, result }) => console.info(`exposure ${experiment.key} ${result.value}`));

export const flagOptions: SsrFlagsOptions = {
  backend: growthbook({ apiHost: FLAGS_URL, clientKey: typeof window === 'undefined' ? 'server' : 'browser' }),
  async context({ anonymousId }) {
    const request = inject(REQUEST);
    const cookies = request ? request.headers.get('cookie') : inject(DOCUMENT).cookie;
    return { id: anonymousId, plan: /plan=(\w+)/.exec(cookies ?? '')?.[1] };
  },
  stickyBuckets: true,
  setup: logExposures,
};
