import { PlatformLocation } from '@angular/common';
import { inject, NgZone, REQUEST, RESPONSE_INIT, TransferState } from '@angular/core';
import type { Context, FlagReader } from 'halyard-flags';
import { followUser } from 'halyard-flags/angular';
import type { FlagServer, RequestFlags } from 'halyard-flags/server';
import { contextFor, PAGE, type SsrFlagsOptions } from './options';
import { headersOf, keepHeadersOnRedirect } from './response';

function forRequest(server: FlagServer, options: SsrFlagsOptions, request: Request): RequestFlags {
  const response = inject(RESPONSE_INIT) ?? {};
  const responseHeaders = headersOf(response);
  const exchange = {
    responseHeaders,
    consent: options.consent,
    context: (visitor: { anonymousId: string }) => followUser(() => contextFor(options, visitor)).first() as Context,
  };

  const redirect = server.intercept(request, exchange);
  if (redirect) {
    response.status = redirect.status;
    responseHeaders.set('location', redirect.headers.get('location')!);
  }
  keepHeadersOnRedirect(response, responseHeaders);
  return server.open(request, exchange);
}

/** Hands Angular's request and response to the flag server, in an injection context. */
export function readRequest(server: FlagServer, options: SsrFlagsOptions): FlagReader {
  const request = inject(REQUEST);
  const url = inject(PlatformLocation).href;
  const flags = request
    ? forRequest(server, options, request)
    : // Its client closes on a timer, which must not hold the page back.
      inject(NgZone).runOutsideAngular(() => server.openPrerender({ url }));
  inject(TransferState).onSerialize(PAGE, () => ({ ...flags.forPage([]), bootstrap: undefined }));
  return flags;
}
