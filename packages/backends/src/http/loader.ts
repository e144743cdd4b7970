import type { BackendHost } from 'halyard-flags';
import type { FlagSet } from '../../../rules/src';
import {
  createScope,
  isHidden,
  now,
  type Reply,
  type ResolvedHeaders,
  resolveHeaders,
  sameHeaders,
  type Scope,
  tabLocks,
} from '../../../transport/src';
import { createOnDemand, isWorkerd } from './onDemand';
import { isStreaming, pollIntervalOf, STREAM_TIMEOUT } from './options';
import { createOrdering, type Ordering, type Source } from './ordering';
import { createPoller } from './poller';
import type { Attributes, Feed, Protocol, Reason, Stream, StreamOptions } from './protocol';
import { createSender } from './send';

/** What to load: everyone's rules, or the results for a `context`. */
interface Subject {
  context?: Attributes;
  /** Whether the server must be asked, however young the cached flags are. */
  mustAsk?: boolean;
  open(headers: ResolvedHeaders): Source;
}

/** The flags that were published last. */
interface Served {
  flags: FlagSet;
  ordering: Ordering;
  /** When the server last vouched for them; `undefined` for cached flags that are yet to be confirmed. */
  confirmedAt?: number | undefined;
}

/**
 * Keeps a client supplied with one subject's flags at a time, by joining its poller, its streams and the ordering of
 * both. Flags belong to the headers that their request sent, since a token may decide what the server gives.
 */
export function createLoader(host: BackendHost, options: StreamOptions, protocol: Protocol) {
  const { staleTime, streamTimeout = STREAM_TIMEOUT } = options;
  const pollInterval = pollIntervalOf(options, protocol);
  // The cache's times are dates, and the monotonic clock stands still while a device sleeps.
  const clock = () => (staleTime === undefined ? now() : Date.now());
  const sender = createSender(host, options, protocol);
  let subject: Subject | undefined;
  /** That of the newest request's headers. */
  let ordering: Ordering | undefined;
  let served: Served | undefined;
  let restoring: Promise<void> | undefined;
  let running: Scope | undefined;
  let stream: Stream | undefined;
  let streamHeaders: ResolvedHeaders;
  /** What an async `headers` function has promised in this tick, which spares the request a second call. */
  let promised: Promise<ResolvedHeaders> | undefined;
  /** Whether the client was started in this tick, and so within the current request of a Worker. */
  let isStarting = false;
  let users = 0;

  function isYoungerThan(limit = 0, time = served?.confirmedAt ?? NaN) {
    const age = clock() - time;
    return age >= 0 && age < limit;
  }

  function publish(next: Served) {
    served = next;
    const cached = next.confirmedAt === undefined;
    if (!cached) onDemand.reset();
    host.publish(next.flags, { context: subject!.context, cached });
  }

  /** Turns to the flags of these headers. A subject's first headers bring the flags that are at hand for them. */
  function adopt(headers: ResolvedHeaders) {
    if (ordering && sameHeaders(ordering.headers, headers)) return ordering;
    const isFirst = !ordering;
    if (served && sameHeaders(served.ordering.headers, headers)) {
      const kept = (ordering = served.ordering);
      if (isFirst) publish(served);
      return kept;
    }
    const own = subject!;
    const created: Ordering = createOrdering(headers, own.open(headers), feed, (flags, storedAt) => {
      if (subject !== own || (storedAt && ordering !== created)) return;
      const confirmedAt = !storedAt
        ? clock()
        : !own.mustAsk && isYoungerThan(staleTime, storedAt)
          ? storedAt
          : undefined;
      if (!storedAt) own.mustAsk = false;
      publish({ flags, ordering: created, confirmedAt });
    });
    ordering = created;
    if (isFirst) {
      served = undefined;
      // A corrupt entry is as good as none.
      restoring = host.storage() && created.restore().catch(() => {});
    }
    return created;
  }

  /** The headers, if the app gives them at once. */
  function peekHeaders(): { headers: ResolvedHeaders } | undefined {
    try {
      const headers = resolveHeaders(options.headers);
      if (!(headers instanceof Promise)) return { headers };
      (promised = headers).catch(() => {});
      void Promise.resolve().then(() => (promised = undefined));
    } catch {
      // The request asks again, and reports the failure.
    }
  }

  /** Ends the streams. The next reply offers them again. */
  function leaveStreams() {
    feed.scope.end();
    if (running) feed.scope = createScope(running);
    stream = streamHeaders = undefined;
  }

  const streamsHave = (headers: ResolvedHeaders) => !streamHeaders || sameHeaders(streamHeaders, headers);

  async function ask(scope: Scope, reason: Reason, failures: number, resting: boolean) {
    const asked = subject;
    if (!asked) return;
    const early = promised;
    const headers = await sender.headers(scope, failures, early && (async () => (await early)!));
    if (scope.ended || asked !== subject) return;
    // A catch-up follows each new stream, so headers that differ in every call would cause an endless round.
    if (reason !== 'catch-up' && !streamsHave(headers)) leaveStreams();
    const current = adopt(headers);
    if (staleTime && !failures && reason !== 'catch-up' && reason !== 'event') {
      await restoring;
      if (!asked.mustAsk && served?.ordering === current && isYoungerThan(staleTime)) return;
    }

    let reply: Reply | undefined;
    await current.apply(scope, async () => {
      reply = await current.fetch((httpRequest) => sender.send(scope, httpRequest, headers, failures), reason);
      return { text: reply.text, type: reply.response.headers.get('content-type') };
    });
    // Where replies have no `body`, as in React Native, a stream cannot be read.
    if (scope.ended || resting || !isStreaming(options) || reply?.response.body === undefined) return;
    // A stream for each hidden tab would use up the browser's six connections to the server.
    if (isHidden() && !tabLocks()) return;
    // The server is back, so a stream that failed with it need not sit out its back-off.
    if (failures && reason === 'poll' && stream?.live === false) stream.end();
    stream = protocol.listen?.(reply, stream, feed, reason);
    if (stream) streamHeaders ??= headers;
  }

  const poller = createPoller(host, options, protocol, ask, () => stream?.live);

  // On Workers a request must not wait for another's fetch, which ends with that request.
  const onDemand = createOnDemand(host, protocol.url, async (wait) =>
    isWorkerd() && !isStarting ? ask(wait, 'poll', 0, true) : poller.join(),
  );

  const feed: Feed = {
    scope: createScope(),
    load: poller.load,
    rest: poller.rest,
    hear(headers) {
      streamHeaders = headers ?? streamHeaders;
      if (served?.confirmedAt !== undefined) served.confirmedAt = clock();
    },
    async push(text) {
      if (!ordering || !streamsHave(ordering.headers)) throw new Error();
      await ordering.apply(feed.scope, () => ({ text }));
      poller.reset();
    },
  };

  /** Whether a reader has to wait for newer flags. */
  function needsRefresh() {
    if (isWorkerd()) return !isYoungerThan(staleTime ?? pollInterval);
    // The poller has the first load and the retries in hand.
    if (served?.confirmedAt === undefined || poller.isFailing()) return false;
    // Without a `staleTime`, flags grow this old only where timers have stood still, as in a frozen function.
    const overdue = pollInterval ? 2 * pollInterval + host.timeout + (stream?.live ? streamTimeout : 0) : Infinity;
    return !isYoungerThan(staleTime ?? overdue);
  }

  /** Gives up the request under way, and loads another subject, or nothing. */
  function turnTo(next?: Subject) {
    subject = next;
    ordering = undefined;
    onDemand.reset();
    poller.reset();
    void poller.load('now');
  }

  /** Gives up all that has the last user's token, and returns whether the rules go with it. */
  function changeUser() {
    // The first user mostly comes as the client is created, before anything has been asked or served.
    if (!users++ && !running && !ordering) return false;
    promised = undefined;
    if (!subject || subject.context) {
      // Results are asked for when the new context comes.
      leaveStreams();
      turnTo();
      return false;
    }
    const peeked = (served ?? ordering) && peekHeaders();
    const hasSameHeaders = (known?: Ordering) => !!peeked && !!known && sameHeaders(known.headers, peeked.headers);
    const keepsRules = hasSameHeaders(served?.ordering ?? ordering);
    if (keepsRules && hasSameHeaders(ordering) && streamsHave(peeked!.headers)) return false;
    // Should an async function turn out to give the same headers, the rules come back, though not as healthy ones.
    if (served && poller.isFailing()) served.confirmedAt = undefined;
    leaveStreams();
    turnTo(subject);
    return !keepsRules;
  }

  if (typeof options.headers === 'function') host.onUserChange?.(changeUser);

  return {
    sender,
    /** Turns to another subject, beginning with its cached flags. */
    use(next: Subject) {
      served = promised = undefined;
      // A function is not called before the start unless there may be cached flags to choose from.
      const peeked = (typeof options.headers !== 'function' || host.storage()) && peekHeaders();
      turnTo(next);
      if (peeked) adopt(peeked.headers);
    },
    connection: {
      name: protocol.name,
      start() {
        running = createScope();
        leaveStreams();
        isStarting = true;
        void Promise.resolve().then(() => (isStarting = false));
        poller.start(running);
      },
      stop() {
        running?.end();
        running = undefined;
      },
      refresh() {
        promised = undefined;
        if (subject) subject.mustAsk = true;
        return poller.refresh();
      },
      refreshIfStale: () => (running && subject && needsRefresh() ? onDemand.refresh(running) : undefined),
    },
  };
}
