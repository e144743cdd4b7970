import type { IncomingMessage, OutgoingHttpHeaders, RequestListener, ServerResponse } from 'node:http';
import { isRecord } from '../../../rules/src';
import { causeOf } from '../failure';

const MAX_BODY_BYTES = 2 * 1024 * 1024;

/** Ends a request with this status. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export interface Route {
  method: 'GET' | 'POST';
  /** Its one group, if any, is the handler's `parameter`. */
  path: RegExp;
  /** Whether pages of any origin may call it. */
  cors?: boolean;
  handle(request: IncomingMessage, response: ServerResponse, parameter: string): void | Promise<void>;
  /** The body for an error. Default: `{ status, error }`. */
  errorBody?(error: HttpError, parameter: string): unknown;
}

export function sendJson(response: ServerResponse, status: number, body: unknown, headers: OutgoingHttpHeaders = {}) {
  response.writeHead(status, {
    'content-type': 'application/json; charset=utf-8',
    'cache-control': 'no-store',
    ...headers,
  });
  response.end(Buffer.isBuffer(body) ? body : JSON.stringify(body));
}

/** Sends JSON, or 304 if the client has this version. */
export function sendVersioned(request: IncomingMessage, response: ServerResponse, body: Buffer, version: string) {
  const headers = { etag: `"${version}"`, 'cache-control': 'no-cache' };
  if (request.headers['if-none-match']?.includes(headers.etag)) response.writeHead(304, headers).end();
  else sendJson(response, 200, body, headers);
}

/** The request's JSON object; `{}` without a body. */
export async function readJson(request: IncomingMessage): Promise<Record<string, unknown>> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BODY_BYTES) throw new HttpError(413, 'The request is larger than the limit of 2 MB.');
  let body: unknown;
  try {
    body = size ? JSON.parse(Buffer.concat(chunks).toString()) : {};
  } catch (error) {
    throw new HttpError(400, `The request is not JSON: ${causeOf(error)}`);
  }
  if (!isRecord(body)) throw new HttpError(400, 'The request must be a JSON object.');
  return body;
}

function decodeParameter(text = '') {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function allowAnyOrigin(request: IncomingMessage, response: ServerResponse) {
  response.setHeader('access-control-allow-origin', '*');
  response.setHeader('access-control-expose-headers', 'etag, x-sse-support');
  if (request.method !== 'OPTIONS') return;
  response.setHeader('access-control-allow-methods', 'GET, POST');
  response.setHeader('access-control-allow-headers', request.headers['access-control-request-headers'] ?? '*');
  response.setHeader('access-control-max-age', '7200');
}

export function router(routes: Route[]): RequestListener {
  async function respond(request: IncomingMessage, response: ServerResponse) {
    const [path = ''] = (request.url ?? '').split('?');
    const route = routes.find((candidate) => candidate.path.test(path));
    const parameter = decodeParameter(route?.path.exec(path)?.[1]);
    response.setHeader('x-content-type-options', 'nosniff');
    try {
      // A page that has a wrong path should see the 404, not a CORS failure.
      if (!route || route.cors) {
        allowAnyOrigin(request, response);
        if (request.method === 'OPTIONS') return void response.writeHead(204).end();
      }
      if (!route) throw new HttpError(404, `No route ${path}. Flags are at /api/features/<any key>.`);
      if ((request.method === 'HEAD' ? 'GET' : request.method) !== route.method) {
        response.setHeader('allow', route.method);
        throw new HttpError(405, `Use ${route.method} for ${path}.`);
      }
      await route.handle(request, response, parameter);
    } catch (thrown) {
      const error = thrown instanceof HttpError ? thrown : new HttpError(500, causeOf(thrown));
      const body = route?.errorBody?.(error, parameter) ?? { status: error.status, error: error.message };
      if (response.headersSent) response.destroy();
      else sendJson(response, error.status, body);
    }
  }
  return (request, response) => void respond(request, response);
}
