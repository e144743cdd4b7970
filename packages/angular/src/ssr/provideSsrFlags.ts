import { isPlatformServer, PlatformLocation } from '@angular/common';
import {
  inject,
  makeEnvironmentProviders,
  makeStateKey,
  NgZone,
  PLATFORM_ID,
  REQUEST,
  RESPONSE_INIT,
  TransferState,
  type EnvironmentProviders,
} from '@angular/core';
import type { FlagClient, FlagReader } from 'halyard-flags';
import { provideFlags, SHARED_PAGE } from 'halyard-flags/angular';
import { pageClient, type PageClientOptions, type PageFlags } from 'halyard-flags/browser';
import { createFlagServer, type FlagServer, type FlagServerOptions } from 'halyard-flags/server';

/** Angular's builder sets this, so that a browser's bundle loses the server's code. */
declare const ngServerMode: boolean | undefined;

/** Options of `provideSsrFlags`. */
export interface SsrFlagsOptions extends Omit<PageClientOptions, 'context'>, Pick<FlagServerOptions, 'links'> {
  /**
   * The user's attributes; it may call `inject`. It runs on the server for each request, and in the browser only where
   * the page names no user. Default: `{ id: anonymousId }`.
   */
  context?: PageClientOptions['context'];
}

/** The user and their override link. `provideFlags` carries the snapshot. */
const PAGE = /* @__PURE__ */ makeStateKey<Omit<PageFlags, 'bootstrap'>>('halyard:page');

const isServer = () => isPlatformServer(inject(PLATFORM_ID));

function responseHeaders() {
  const response = inject(RESPONSE_INIT);
  if (!response) return undefined;
  return response.headers instanceof Headers ? response.headers : (response.headers = new Headers(response.headers));
}

function readRequest(server: FlagServer): FlagReader {
  const request = inject(REQUEST);
  const url = inject(PlatformLocation).href;
  const flags = request
    ? server.open(request, { responseHeaders: responseHeaders() })
    : // Its client closes on a timer, which must not hold the page back.
      inject(NgZone).runOutsideAngular(() => server.openPrerender({ url }));
  inject(TransferState).onSerialize(PAGE, () => ({ ...flags.forPage([]), bootstrap: undefined }));
  return flags;
}

/**
 * Gives an app with `@angular/ssr` its flags, on the server and in the browser. It takes the request's cookies and
 * address by itself. A prerendered page is made for nobody. It needs Angular 19 or later.
 */
export function provideSsrFlags({ setup, ...given }: SsrFlagsOptions): EnvironmentProviders {
  const options = {
    name: 'angular',
    ...given,
    // Outside the injection context: on a server, the client outlives the request that happens to create it.
    setup: setup && ((client: FlagClient) => Promise.resolve(client).then(setup)),
  };
  let server: FlagServer | undefined;

  function client() {
    const state = inject(TransferState, { self: true, optional: true });
    if (!state) throw new Error("provideSsrFlags goes in the app's providers. A route's take provideFlags.");
    if ((typeof ngServerMode === 'undefined' || ngServerMode) && isServer()) {
      return readRequest((server ??= createFlagServer(options)));
    }
    return pageClient(options, state.get(PAGE, undefined as never) as PageFlags | undefined);
  }

  function isSharedPage() {
    if (isServer()) return !inject(REQUEST);
    const page = inject(TransferState).get(PAGE, null);
    return !!page && !page.context;
  }

  return makeEnvironmentProviders([provideFlags({ client }), { provide: SHARED_PAGE, useFactory: isSharedPage }]);
}
