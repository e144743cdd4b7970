import { provideHttpClient } from '@angular/common/http';
import { inject, type ApplicationConfig } from '@angular/core';
import { provideClientHydration } from '@angular/platform-browser';
import { provideRouter } from '@angular/router';
import { provideSsrFlags } from 'halyard-flags/angular-ssr';
import { commonOptions, consent } from '../shared/ssr';
import { routes } from './routes';
import { SessionService } from './session';

export const flagOptions = { ...commonOptions, consent, context: () => inject(SessionService).user$ };

export const ssrConfig: ApplicationConfig = {
  providers: [provideRouter(routes), provideHttpClient(), provideClientHydration(), provideSsrFlags(flagOptions)],
};
