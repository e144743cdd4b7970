import type { ResponseHeaders } from './respond';

type HeaderValue = string | number | readonly string[];

/** The part of Node's `IncomingMessage`, or of Express's request, that `fromNode` reads. */
export interface NodeRequest {
  method?: string | undefined;
  url?: string | undefined;
  /** Express keeps the whole path here, when a router has shortened `url`. */
  originalUrl?: string | undefined;
  headers: Record<string, string | string[] | undefined>;
  socket?: object | undefined;
}

/** The part of Node's `ServerResponse` that `fromNode` uses. */
export interface NodeResponse {
  readonly headersSent: boolean;
  getHeader(name: string): HeaderValue | undefined;
  setHeader(name: string, value: HeaderValue): unknown;
  removeHeader(name: string): void;
  writeHead(status: number): unknown;
}

function addressOf({ url = '/', originalUrl = url, headers, socket }: NodeRequest) {
  const protocol = socket && 'encrypted' in socket ? 'https' : 'http';
  const address = new URL(`${protocol}://localhost${originalUrl.startsWith('/') ? originalUrl : '/'}`);
  // This ignores what is no host.
  address.host = String(headers[':authority'] ?? headers.host ?? '');
  return address;
}

function toRequest(incoming: NodeRequest) {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(incoming.headers)) {
    // HTTP/2 has pseudo-headers, which `Headers` refuses.
    if (!name.startsWith(':')) for (const value of [values].flat()) headers.append(name, value);
  }
  // `Request` refuses these methods.
  const method = /^(connect|trace|track)$/i.test(incoming.method ?? '') ? 'OPTIONS' : incoming.method;
  return new Request(addressOf(incoming), { method: method ?? 'GET', headers });
}

/** The headers that were given to `writeHead`: an object, a list of pairs, or names and values in turn. */
function pairsOf(given: object): [string, HeaderValue | undefined][] {
  if (!Array.isArray(given)) return Object.entries(given as Record<string, HeaderValue>);
  if (Array.isArray(given[0])) return given as [string, HeaderValue][];
  const list = given as string[];
  return list.flatMap((name, index): [string, string | undefined][] => (index % 2 ? [] : [[name, list[index + 1]]]));
}

function toHeaders(response: NodeResponse): ResponseHeaders {
  const all = (name: string) => [response.getHeader(name) ?? []].flat().map(String);
  const append = (name: string, value: HeaderValue) =>
    void response.setHeader(name, [...all(name), ...[value].flat().map(String)]);

  return {
    get: (name) => all(name).join(', ') || null,
    getSetCookie: () => all('set-cookie'),
    set: (name, value) => void response.setHeader(name, value),
    append,
    delete: (name) => response.removeHeader(name),
    get sent() {
      return response.headersSent;
    },

    // Node calls `writeHead` itself before the first byte, if the app has not.
    beforeSend(task) {
      const writeHead = response.writeHead.bind(response) as (...given: unknown[]) => unknown;
      response.writeHead = (status: number, ...rest: unknown[]) => {
        if (response.headersSent) return writeHead(status, ...rest);
        const pairs = pairsOf(rest.find((one) => one && typeof one === 'object') ?? {});
        for (const [name] of pairs) response.removeHeader(name);
        for (const [name, value] of pairs) {
          if (value === undefined) continue;
          if (response.getHeader(name) === undefined) response.setHeader(name, value);
          else append(name, value);
        }
        task();
        return writeHead(status, ...rest.filter((one) => typeof one === 'string'));
      };
    },
  };
}

/** Node's request and response in the shape that a flag server takes. The request has no body. */
export function fromNode(
  incoming: NodeRequest,
  response: NodeResponse,
): { request: Request; responseHeaders: ResponseHeaders } {
  return { request: toRequest(incoming), responseHeaders: toHeaders(response) };
}
