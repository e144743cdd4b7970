import type { Evaluation } from 'halyard-flags';
import { isRecord, type FlagDefinition } from '../../../rules/src';
import type { Edition } from './edition';
import { HttpError, readJson, sendJson, sendVersioned, type Route } from './http';
import type { LiveFile } from './liveFile';
import { isBehind, sseEvent } from './streams';

const MAX_REMOTE_KEYS = 1000;

const isPairs = (value: unknown): value is [string, unknown][] =>
  Array.isArray(value) && value.every((pair) => Array.isArray(pair) && typeof pair[0] === 'string');

/** A result as GrowthBook sends it: a plain value, under a rule if reading it is to fire exposures. */
const toDefinition = ({ value = null, exposures }: Evaluation): FlagDefinition => ({
  defaultValue: value,
  rules: exposures?.length ? [{ force: value, tracks: exposures }] : undefined,
});

function evaluate(edition: Edition, body: Record<string, unknown>) {
  const [attributes, variations, forced, url] = [
    body.attributes ?? {},
    body.forcedVariations ?? {},
    body.forcedFeatures ?? [],
    body.url ?? '',
  ];
  if (!isRecord(attributes) || !isRecord(variations) || !isPairs(forced) || typeof url !== 'string') {
    throw new HttpError(400, 'Send { attributes: {}, forcedVariations: {}, forcedFeatures: [[key, value]], url: "" }.');
  }
  const forcedVariations = variations as Record<string, number>;
  // GrowthBook's server obeys the query. Our client sends one only with `forceByQuery: true`.
  const client = edition.clientFor({ context: attributes, experiments: { forcedVariations, url, forceByQuery: true } });
  for (const [key, value] of forced) client.override(key, value);
  const results = Object.entries(client.dehydrate().flags).filter(([, result]) => !result.errorCode);
  return {
    status: 200,
    features: Object.fromEntries(results.map(([key, result]) => [key, toDefinition(result)])),
    dateUpdated: edition.payload.dateUpdated,
  };
}

/** GrowthBook's routes, for any client key. */
export function growthbookRoutes(live: LiveFile): Route[] {
  /** The keys that were used for remote evaluation. Their streams get a notice in place of the rules. */
  const remoteKeys = new Set<string>();

  return [
    {
      method: 'GET',
      path: /^\/api\/features\/([^/]+)\/?$/,
      cors: true,
      handle(request, response) {
        response.setHeader('x-sse-support', 'enabled');
        sendVersioned(request, response, live.edition.body, live.edition.version);
      },
    },
    {
      method: 'POST',
      path: /^\/api\/eval\/([^/]+)\/?$/,
      cors: true,
      async handle(request, response, key) {
        const body = await readJson(request);
        if (remoteKeys.add(key).size > MAX_REMOTE_KEYS) remoteKeys.delete(remoteKeys.values().next().value!);
        sendJson(response, 200, evaluate(live.edition, body), { 'x-sse-support': 'enabled' });
      },
    },
    {
      method: 'GET',
      path: /^\/sub\/([^/]+)\/?$/,
      cors: true,
      handle({ headers }, response, key) {
        const latest = () =>
          remoteKeys.has(key) ? sseEvent('features-updated', '', live.edition.version) : live.edition.event;
        live.clients.open(response, latest, isBehind(headers, live.edition.version));
      },
    },
  ];
}
