import { ApplicationConfig } from '@angular/core';
import { provideClientHydration, withIncrementalHydration } from '@angular/platform-browser';
import { provideRouter } from '@angular/router';
import { provideSsrFlags } from 'halyard-flags/angular-ssr';
import { routes } from './app.routes';
import { flagOptions } from './flags';

export const appConfig: ApplicationConfig = {
  providers: [provideRouter(routes), provideClientHydration(withIncrementalHydration()), provideSsrFlags(flagOptions)],
};
