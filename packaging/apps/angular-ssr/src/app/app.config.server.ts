import { mergeApplicationConfig } from '@angular/core';
import { provideServerRendering, withRoutes } from '@angular/ssr';
import { cookieOverrides } from 'halyard-flags';
import { provideSsrFlags } from 'halyard-flags/angular-ssr';
import { appConfig } from './app.config';
import { serverRoutes } from './app.routes.server';
import { flagOptions } from './flags';

export const config = mergeApplicationConfig(appConfig, {
  providers: [
    provideServerRendering(withRoutes(serverRoutes)),
    provideSsrFlags({
      ...flagOptions,
      links: { secret: process.env['LINK_SECRET'] },
      overrides: process.env['TEST_OVERRIDES'] ? cookieOverrides : undefined,
    }),
  ],
});
