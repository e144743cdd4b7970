/** What the first proxy has said of the visitor's request, in `X-Forwarded-<name>` or the standard `Forwarded`. */
function forwarded(headers: Headers, name: 'proto' | 'host') {
  const own = headers.get(`x-forwarded-${name}`)?.split(',', 1)[0];
  const standard = headers.get('forwarded')?.split(',', 1)[0];
  return (own ?? standard?.match(new RegExp(`(?:^|;)\\s*${name}="?([^";]+)`, 'i'))?.[1])?.trim().toLowerCase();
}

/**
 * The address as the visitor sees it, in front of any proxy. A visitor can send these headers too, so they never turn
 * HTTPS into HTTP, and a host is only ever a host.
 */
export function publicAddress(address: string, headers: Headers): string {
  const isHttps = forwarded(headers, 'proto') === 'https';
  const host = forwarded(headers, 'host');
  if (!isHttps && !host) return address;
  const url = new URL(address);
  if (isHttps) url.protocol = 'https:';
  const [, hostname, port = ''] = /^([\w.-]+|\[[\da-f:.]+\])(?::(\d+))?$/.exec(host ?? '') ?? [];
  if (hostname) Object.assign(url, { hostname, port });
  return url.href;
}
