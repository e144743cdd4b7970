import {
  APP_BOOTSTRAP_LISTENER,
  APP_INITIALIZER,
  ApplicationInitStatus,
  ApplicationRef,
  ENVIRONMENT_INITIALIZER,
  inject,
  Injector,
  makeEnvironmentProviders,
  type EnvironmentProviders,
} from '@angular/core';
import { CLIENTS, createClients } from './clients';
import type { FlagsConfig } from './config';
import { nameScope, SCOPE } from './scope';
import { FeatureFlagService } from './service';
import { isTransferred } from './transfer';

/** A route gets neither the app's initializer nor its listener. If the server has used its flags, they start here. */
function startRoute() {
  if (!inject(SCOPE) || !isTransferred()) return;
  const { open, transfer } = inject(CLIENTS);
  open();
  transfer.endWhenStable(inject(ApplicationRef));
}

/**
 * Runs the factories after all of the app's initializers, and on a server holds the first render back for the flags.
 * Angular has no hook between the two, so this lengthens the promise that it awaits there.
 */
function createInitializer() {
  const clients = inject(CLIENTS);
  const injector = inject(Injector);
  return () => {
    const status = injector.get(ApplicationInitStatus);
    clients.onInitializing(() => status.done);
    const donePromise = status.donePromise.then(() => {
      clients.open();
      return clients.onServer ? clients.ready() : undefined;
    });
    Object.assign(status, { donePromise });
  };
}

/**
 * Gives an app, or a route, its flags. In a browser it starts a client that is not running, and stops that client when
 * the app is destroyed. On a server the app waits for its flags, and passes them to the browser.
 */
export function provideFlags(config: FlagsConfig): EnvironmentProviders {
  return makeEnvironmentProviders([
    { provide: CLIENTS, useFactory: () => createClients(config) },
    FeatureFlagService,
    { provide: SCOPE, useFactory: nameScope },
    { provide: ENVIRONMENT_INITIALIZER, multi: true, useValue: startRoute },
    { provide: APP_INITIALIZER, multi: true, useFactory: createInitializer },
    {
      provide: APP_BOOTSTRAP_LISTENER,
      multi: true,
      useFactory() {
        const { transfer } = inject(CLIENTS);
        const app = inject(ApplicationRef);
        return () => transfer.endWhenStable(app);
      },
    },
  ]);
}
