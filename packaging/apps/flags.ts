// Every app with types gets a copy of this file.
import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';

declare module 'halyard-flags' {
  interface Register {
    flags: { greeting: string; banner: boolean };
  }
}

export const openClient = () => createClient({ backend: growthbook({ url: '/flags.json' }), autoStart: false });
