import { HttpClient, provideHttpClient, withInterceptors, type HttpInterceptorFn } from '@angular/common/http';
import { inject, Injectable, provideAppInitializer, type ApplicationConfig } from '@angular/core';
import { provideRouter } from '@angular/router';
import { createClient } from 'halyard-flags';
import { injectFlagClient, provideFlags } from 'halyard-flags/angular';
import { firstValueFrom } from 'rxjs';
import { backendFor } from '../shared/backend';
import { logEvents } from '../shared/log';
import type { Settings } from '../shared/types';
import { routes } from './routes';
import { SessionService } from './session';

@Injectable({ providedIn: 'root' })
class SettingsService {
  private http = inject(HttpClient);
  current!: Settings;

  async load() {
    this.current = await firstValueFrom(this.http.get<Settings>('/account/settings'));
  }
}

/** It reads a flag in the very requests that the flags wait for. */
const addWorkspace: HttpInterceptorFn = (request, next) =>
  next(request.clone({ setHeaders: { 'x-workspace': injectFlagClient().getValue('workspace', 'none') } }));

export const browserConfig: ApplicationConfig = {
  providers: [
    provideRouter(routes),
    provideHttpClient(withInterceptors([addWorkspace])),
    provideAppInitializer(() => inject(SettingsService).load()),
    provideFlags({
      client() {
        const settings = inject(SettingsService).current;
        const client = createClient({ backend: backendFor(settings), timeout: settings.timeout });
        logEvents(client);
        return client;
      },
      context: () => inject(SessionService).user,
    }),
  ],
};
