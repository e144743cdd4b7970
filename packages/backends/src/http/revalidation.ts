import type { HttpRequest, Reply } from '../../../transport/src';
import type { Send } from './protocol';

/**
 * Makes a function that sends a request with the `ETag` of a known reply, and gives that reply for a 304.
 *
 * Across origins a server may expose its tags and yet not allow `If-None-Match`. A browser reports that like any failed
 * connection, so such a request is repeated without the tag. If that helps and no tag has ever passed, none follows.
 */
export function createRevalidation() {
  let allowed: boolean | undefined;
  return async (send: Send, request: HttpRequest, known?: Reply) => {
    const etag = allowed !== false && known?.response.headers.get('etag');
    if (!etag) return send(request);
    try {
      const reply = await send({ ...request, headers: { ...request.headers, 'if-none-match': etag } });
      allowed = true;
      return reply.response.status === 304 ? known! : reply;
    } catch (error) {
      if ((error as Error | undefined)?.name !== 'TypeError') throw error;
      const reply = await send(request);
      allowed ??= false;
      return reply;
    }
  };
}
