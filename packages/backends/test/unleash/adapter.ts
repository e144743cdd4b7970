import { unleash } from 'halyard-flags/unleash';
import type { Adapter } from '../contract';

export const queryOf = ({ url }: { url: string }) => Object.fromEntries(new URLSearchParams(url.split('?')[1]));

export const unleashAdapter: Adapter = {
  // The contract counts requests, so usage reports are tested apart.
  create: (url, options) => unleash({ url, clientKey: 'ck', appName: 'shop', metricsInterval: 0, ...options }),
  answer: (flags) => ({
    body: {
      toggles: Object.keys(flags)
        .filter((name) => flags[name])
        .map((name) => ({ name, enabled: true, variant: { name: 'disabled', enabled: false } })),
    },
  }),
  malformed: [{ toggles: {} }, { toggles: 'none' }, { toggles: [1, 2] }, []],
  userOf: (request) => queryOf(request).userId,
};
