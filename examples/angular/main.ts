import { inject } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, withHashLocation } from '@angular/router';
import { provideFlags } from 'halyard-flags/angular';
import { client } from '../shared/client';
import { App } from './app';
import { routes } from './routes';
import { Session } from './session';

bootstrapApplication(App, {
  providers: [provideRouter(routes, withHashLocation()), provideFlags({ client, context: () => inject(Session).user })],
});
