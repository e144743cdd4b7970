import type { Edition } from './edition';
import { sendVersioned, type Route } from './http';
import type { Streams } from './streams';

/** GrowthBook's routes, for any client key. */
export function growthbookRoutes(current: () => Edition, streams: Streams): Route[] {
  return [
    {
      method: 'GET',
      path: /^\/api\/features\/([^/]+)\/?$/,
      cors: true,
      handle(request, response) {
        response.setHeader('x-sse-support', 'enabled');
        sendVersioned(request, response, current().body, current().version);
      },
    },
    {
      method: 'GET',
      path: /^\/sub\/([^/]+)\/?$/,
      cors: true,
      handle({ headers }, response) {
        const lastSeen = headers['last-event-id'];
        streams.open(response, () => current().event, lastSeen !== undefined && lastSeen !== current().version);
      },
    },
  ];
}
