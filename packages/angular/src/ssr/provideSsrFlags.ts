import { isPlatformServer } from '@angular/common';
import {
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  PLATFORM_ID,
  REQUEST,
  TransferState,
  type EnvironmentProviders,
} from '@angular/core';
import type { FlagClient, FlagReader } from 'halyard-flags';
import { provideFlags, SHARED_PAGE } from 'halyard-flags/angular';
import { createFlagServer, type FlagServer } from 'halyard-flags/server';
import { PAGE, type LiveContext, type SsrFlagsOptions } from './options';
import { readPage } from './readPage';
import { readRequest } from './readRequest';

/** Angular's builder sets this, so that a browser's bundle loses the server's code. */
declare const ngServerMode: boolean | undefined;

type OptionsSource = SsrFlagsOptions | (() => SsrFlagsOptions);

/** Every `provideSsrFlags` of an app. A server's config comes after the browser's, which it is merged with. */
const SET_UPS = /* @__PURE__ */ new InjectionToken<OptionsSource[]>('halyard-flags set-ups');

const isServer = () => isPlatformServer(inject(PLATFORM_ID));

function optionsOf(source: OptionsSource): SsrFlagsOptions {
  const { setup, ...given } = typeof source === 'function' ? source() : source;
  // Outside the injection context: on a server, the client outlives the request that happens to create it.
  return { ...given, setup: setup && ((client: FlagClient) => Promise.resolve(client).then(setup)) };
}

function createServer(source: OptionsSource, options: SsrFlagsOptions) {
  const [ofBrowser = source] = inject(SET_UPS);
  const isSame = ofBrowser === source || optionsOf(ofBrowser).backend === options.backend;
  return createFlagServer({ ...options, context: undefined, browserBackend: isSame ? 'same' : 'other' });
}

function isSharedPage() {
  if (isServer()) return !inject(REQUEST);
  const page = inject(TransferState).get(PAGE, null);
  return !!page && !page.context;
}

/**
 * Gives an app with `@angular/ssr` its flags, on the server and in the browser. It takes the request's cookies and
 * address by itself. A function that gives the options runs after the app's initializers, and may call `inject`; a
 * server keeps the backend of the first request. It needs Angular 19 or later.
 */
export function provideSsrFlags(source: SsrFlagsOptions | (() => SsrFlagsOptions)): EnvironmentProviders {
  let server: FlagServer | undefined;
  const byApp = new WeakMap<TransferState, { client: FlagReader; login?: LiveContext | undefined }>();

  function create() {
    const options = optionsOf(source);
    if ((typeof ngServerMode === 'undefined' || ngServerMode) && isServer()) {
      return { client: readRequest((server ??= createServer(source, options)), options) };
    }
    return readPage(options);
  }

  /** The client and the login come about together, once for each app. */
  function open() {
    const state = inject(TransferState, { self: true, optional: true });
    if (!state) throw new Error("provideSsrFlags goes in the app's providers. A route's take provideFlags.");
    if (!byApp.has(state)) byApp.set(state, create());
    return byApp.get(state)!;
  }

  return makeEnvironmentProviders([
    provideFlags({ client: () => open().client, context: () => open().login }),
    { provide: SET_UPS, multi: true, useValue: source },
    { provide: SHARED_PAGE, useFactory: isSharedPage },
  ]);
}
