import { Location, PlatformLocation } from '@angular/common';
import { inject } from '@angular/core';
import { UrlSerializer } from '@angular/router';
import type { ResponseHeaders } from 'halyard-flags/server';

/** The headers of Angular's `RESPONSE_INIT`, in the shape that a flag server writes to. */
export function headersOf(response: ResponseInit): ResponseHeaders {
  const headers = response.headers instanceof Headers ? response.headers : new Headers(response.headers);

  /** Adds headers that the app assigns, which would otherwise replace the cookies and a redirect's `Location`. */
  function add(assigned: HeadersInit | undefined) {
    new Headers(assigned).forEach((value, name) => {
      if (name !== 'set-cookie') headers.set(name, value);
      else if (!headers.getSetCookie().includes(value)) headers.append(name, value);
    });
  }

  return Object.assign(headers, {
    // `@angular/ssr` reads the headers last, so this follows a `Cache-Control` that the app sets while it renders.
    beforeSend(task: () => void) {
      Object.defineProperty(response, 'headers', { enumerable: true, get: () => (task(), headers), set: add });
    },
  });
}

/**
 * Sends the router's redirects with the response's headers, in an injection context on a server.
 *
 * When the router ends at another address, `@angular/ssr` makes a new response without them. A shared cache could then
 * give one visitor's redirect to the next, and the cookies would be lost. So the redirect is written into the response
 * here, and the address is put back, which leaves `@angular/ssr` nothing to do.
 */
export function keepHeadersOnRedirect(response: ResponseInit, headers: ResponseHeaders) {
  const location = inject(Location);
  const platform = inject(PlatformLocation);
  const serializer = inject(UrlSerializer);
  const address = () => platform.pathname + platform.search + platform.hash;
  const route = () => serializer.serialize(serializer.parse(location.path(true)));
  const asked = { address: address(), route: route(), redirect: headers.get('location') };

  location.onUrlChange(() => {
    if (route() === asked.route) return;
    // The redirect that takes a link's token out of the address comes first.
    if (!asked.redirect) {
      if (!response.status || response.status === 200) response.status = 302;
      headers.set('location', address());
    }
    platform.replaceState(null, '', asked.address);
  });
}
