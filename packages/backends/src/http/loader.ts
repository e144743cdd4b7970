import type { BackendHost } from 'halyard-flags';
import {
  createScope,
  type Failure,
  type HttpRequest,
  isHidden,
  now,
  type Reply,
  request,
  type Scope,
  tabLocks,
} from '../../../transport/src';
import { createOrdering, type Source } from './ordering';
import { createPoller } from './poller';
import type { Feed, Protocol, Reason, Send, Stream, StreamOptions } from './protocol';

/** Asks the server for a source's flags. */
type Fetch = (send: Send, reason: Reason) => Promise<Reply>;

/** Keeps a client supplied from one source at a time, by joining its poller, its streams and the ordering of both. */
export function createLoader(host: BackendHost, options: StreamOptions, protocol: Protocol) {
  let ordering: ReturnType<typeof createOrdering>;
  let fetchReply: Fetch;
  let stream: Stream | undefined;
  let refusal: Failure | undefined;

  /** Makes a request, unless the server has asked for a pause. Each retry is more patient, for a slow server's sake. */
  async function send(scope: Scope, httpRequest: HttpRequest, failures = 0) {
    if (refusal && now() < refusal.retryAt!) throw refusal;
    const patience = Math.min((host.timeout + 2000) * (failures + 1), 60_000);
    return request(scope, httpRequest, options, patience).catch((error?: Failure) => {
      if (protocol.passing && error?.message?.includes(protocol.passing)) error.final = false;
      if (error?.retryAt) refusal = error;
      throw error;
    });
  }

  async function ask(scope: Scope, reason: Reason, failures: number, resting: boolean) {
    let reply: Reply | undefined;
    await ordering.apply(scope, async () => {
      reply = await fetchReply((httpRequest) => send(scope, httpRequest, failures), reason);
      return { text: reply.text, type: reply.response.headers.get('content-type') };
    });
    // Where replies have no `body`, as in React Native, a stream cannot be read.
    if (scope.ended || resting || options.streaming === false || reply?.response.body === undefined) return;
    // A stream for each hidden tab would use up the browser's six connections to the server.
    if (isHidden() && !tabLocks()) return;
    // The server is back, so a stream that failed with it need not sit out its back-off.
    if (failures && reason === 'poll' && stream?.live === false) stream.end();
    stream = protocol.listen?.(reply, stream, feed, reason);
  }

  const { load, rest, reset, start, refresh } = createPoller(host, options, protocol, ask, () => stream?.live);
  const feed: Feed = {
    scope: createScope(),
    load,
    rest,
    push: (text) => ordering.apply(feed.scope, () => ({ text })).then(reset),
  };

  return {
    send,
    /** Turns to another source, beginning with its cached flags. A corrupt entry is as good as none. */
    use(source: Source, fetch: Fetch) {
      ordering = createOrdering(host, source, feed);
      fetchReply = fetch;
      reset();
      void load('now');
      ordering.restore().catch(() => {});
    },
    connection: {
      name: protocol.name,
      start: () => start((feed.scope = createScope())),
      stop: () => feed.scope.end(),
      refresh,
    },
  };
}
