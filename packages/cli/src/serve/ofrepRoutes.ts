import type { IncomingMessage } from 'node:http';
import type { Feature } from 'halyard-flags';
import { isComposite, isRecord } from '../../../rules/src';
import { digest } from './edition';
import { HttpError, readJson, sendJson, sendVersioned, type Route } from './http';
import type { LiveFile } from './liveFile';
import { isBehind, sseEvent } from './streams';

const EVENTS_PATH = '/ofrep/v1/events';

/** Without a `value`, an OFREP client takes its own default. */
function toResult({ flagKey: key, value, reason, variant, flagMetadata, errorCode, errorMessage }: Feature) {
  if (errorCode) return { key, errorCode, errorDetails: errorMessage };
  const metadata = Object.entries(flagMetadata).filter(([, entry]) => entry !== null && !isComposite(entry));
  return {
    key,
    value: value ?? undefined,
    reason,
    variant,
    metadata: metadata.length ? Object.fromEntries(metadata) : undefined,
  };
}

const errorBody = ({ status, message }: HttpError, key: string) => ({
  key: key || undefined,
  errorCode: status === 400 ? 'INVALID_CONTEXT' : 'GENERAL',
  errorDetails: message,
});

/** OpenFeature's remote evaluation protocol. */
export function ofrepRoutes(live: LiveFile): Route[] {
  async function clientFor(request: IncomingMessage) {
    const context = (await readJson(request)).context ?? {};
    if (!isRecord(context)) throw new HttpError(400, '"context" must be an object.');
    // Rules hash `id` unless they say otherwise.
    return live.edition.clientFor({ context: { id: context.targetingKey, ...context } });
  }

  return [
    {
      method: 'POST',
      path: /^\/ofrep\/v1\/evaluate\/flags\/?$/,
      cors: true,
      errorBody,
      async handle(request, response) {
        const client = await clientFor(request);
        const flags = client.keys().map((key) => toResult(client.peek(key)));
        const body = Buffer.from(
          JSON.stringify({ flags, eventStreams: [{ type: 'sse', endpoint: { requestUri: EVENTS_PATH } }] }),
        );
        sendVersioned(request, response, body, digest(body));
      },
    },
    {
      method: 'POST',
      path: /^\/ofrep\/v1\/evaluate\/flags\/(.+)$/,
      cors: true,
      errorBody,
      async handle(request, response, key) {
        const feature = (await clientFor(request)).peek(key);
        sendJson(
          response,
          feature.errorCode === 'FLAG_NOT_FOUND' ? 404 : feature.errorCode ? 400 : 200,
          toResult(feature),
        );
      },
    },
    {
      method: 'GET',
      path: new RegExp(`^${EVENTS_PATH}$`),
      cors: true,
      handle({ headers }, response) {
        const latest = () => sseEvent('message', '{"type":"refetchEvaluation"}', live.edition.version);
        live.clients.open(response, latest, isBehind(headers, live.edition.version));
      },
    },
  ];
}
