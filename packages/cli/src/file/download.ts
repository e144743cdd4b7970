import { createScope, request, type HttpRequest } from '../../../transport/src';
import { causeOf, Failure } from '../failure';
import { printable } from '../text';

const TIMEOUT_MS = 15_000;
const MAX_REDIRECTS = 10;
/** The routes that evaluate flags, and answer only to POST. */
const EVALUATING = /\/(ofrep\/v1\/evaluate\/flags(\/.*)?|evaluatedFlags\/?)$/;

const EVALUATION = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ context: { targetingKey: 'halyard' } }),
};

/** A header may hold a token, so no message repeats it. */
function parseHeaders(lines: string[]): Record<string, string> {
  const headers = new Headers();
  for (const line of lines) {
    const [name = '', ...value] = line.split(':');
    try {
      headers.append(value.length ? name.trim() : '', value.join(':'));
    } catch {
      throw new Failure(`Write each --header as a name, a colon and a value, like --header 'Authorization: token'.`);
    }
  }
  const parsed: Record<string, string> = {};
  headers.forEach((value, name) => (parsed[name] = value));
  return parsed;
}

/** Follows redirects, and sends the user's headers to the origin that they named and to no other. */
const fetchWith = (headers: Record<string, string>) => async (address: string, init: RequestInit) => {
  let url = new URL(address);
  const { origin } = url;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const sent = { ...(init.headers as Record<string, string>), ...(url.origin === origin && headers) };
    const response = await fetch(url, { ...init, headers: sent, redirect: 'manual' });
    const location = response.status >= 300 && response.status < 400 && response.headers.get('location');
    if (!location) return response;
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new Error('it redirects without end');
};

/** The body at an address, and the address as messages show it. */
export async function download(address: string, headerLines: string[] = []) {
  if (!URL.canParse(address)) throw new Failure(`${address} is not a valid address.`);
  const url = new URL(address);
  // A query may hold a token, which has no place in a CI log.
  const name = url.origin + url.pathname;
  if (url.username || url.password) throw new Failure(`Give the credentials for ${name} with --header.`);
  const options = { fetch: fetchWith(parseHeaders(headerLines)) };
  const ask = (how: Omit<HttpRequest, 'url'>) => request(createScope(), { url: url.href, ...how }, options, TIMEOUT_MS);
  try {
    const [usual, other] = EVALUATING.test(url.pathname) ? [EVALUATION, {}] : [{}, EVALUATION];
    const { text } = await ask(usual).catch((error: unknown) => {
      if (causeOf(error).startsWith('HTTP 405')) return ask(other);
      throw error;
    });
    return { name, bytes: Buffer.from(text) };
  } catch (error) {
    const cause = printable(causeOf(error).trim());
    const advice = /^HTTP 40[13]/.test(cause) ? ` Pass a valid token, as in --header 'Authorization: token'.` : '';
    throw new Failure(`Cannot load ${name}: ${cause}.${advice}`);
  }
}
