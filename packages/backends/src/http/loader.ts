import type { BackendHost } from 'halyard-flags';
import type { FlagSet } from '../../../rules/src';
import {
  after,
  backOff,
  createScope,
  type Failure,
  type FetchOptions,
  followStream,
  type HttpRequest,
  isHidden,
  type PageChange,
  type Reply,
  request,
  type Scope,
  tabLocks,
  watchPage,
} from '../../../transport/src';
import type { Cache } from './cache';
import { explain } from './explain';
import type { Body, Protocol, Reason, StreamOptions } from './protocol';

/** The flags to keep loaded: everyone's rules, or one context's results. */
export interface Source extends Cache {
  url: string;
  fetch(scope: Scope, reason: Reason): Promise<Reply>;
  parse(body: Body): FlagSet | Promise<FlagSet>;
}

/** A change between the first reply and joining the stream is in neither, so one more request follows this late. */
const FIRST_CATCH_UP = 2000;

/** A stream for each hidden tab would use up the browser's six connections to the server. */
const mayStream = () => tabLocks() || !isHidden();

/** Keeps a client supplied from one source at a time: requests, retries, polling, streams and the cache. */
export function createLoader(host: BackendHost, options: StreamOptions, protocol: Protocol) {
  const { pollInterval = protocol.pollInterval, streaming = true, streamTimeout = 45_000 } = options;
  let source: Source;
  let text: string | undefined;
  let flags: FlagSet | undefined;

  // Requests and pushes are numbered as they begin, so that a slow one never undoes a later one.
  let begun = 0;
  let applied = 0;

  let running: Scope | undefined;
  /** Holds a request, and then the wait for the next. */
  let turn: Scope | undefined;
  let loading: Promise<void> | undefined;
  let queued: Reason | undefined;
  /** When the first of the requests began that have replaced each other, and when the last. */
  let firstAsked = 0;
  let lastAsked = 0;
  let failures = 0;
  let refusal: Failure | undefined;

  const streams = new Map<string, Scope>();
  /** `false` while a stream fails, and `undefined` until one has been heard of. */
  let live: boolean | undefined;
  const leaveStreams = () => streams.forEach((scope) => scope.end());

  /** Makes a request, unless the server has asked for a pause. Each retry is more patient, for a slow server's sake. */
  async function send(scope: Scope, httpRequest: HttpRequest) {
    if (refusal && Date.now() < refusal.retryAt!) throw refusal;
    const patience = Math.min((host.timeout + 2000) * (failures + 1), 60_000);
    return request(scope, httpRequest, options, patience).catch((error?: Failure) => {
      if (error?.retryAt) refusal = error;
      throw error;
    });
  }

  /** Publishes the cached flags, unless the server has answered first. */
  async function restore() {
    const body = source.read();
    if (!body) return;
    const parsing = source.parse(body);
    const parsed = 'then' in parsing ? await parsing : parsing;
    if (!flags) host.publish((flags = parsed), { cached: true });
  }

  async function apply(scope: Scope, body: Body, number: number) {
    const { parse, write } = source;
    const parsed = body.text === text ? flags! : await parse(body);
    if (scope.ended || number < applied) return;
    // An update is stored after it has rendered, or when the client stops.
    if (text) after(running!, 0, () => {}).onEnd(() => write(body));
    else write(body);
    text = body.text;
    applied = number;
    failures = 0;
    host.publish((flags = parsed));
  }

  /** Resolves when the newest request has ended. */
  function load(reason: Reason) {
    if (loading && reason !== 'now' && reason !== 'online') queued = reason;
    else if (running) return (loading = attempt(running, reason));
  }

  async function attempt(parent: Scope, reason: Reason): Promise<void> {
    turn?.end();
    queued = undefined;
    lastAsked = Date.now();
    if (!loading) firstAsked = lastAsked;
    const scope = (turn = createScope(parent));
    const number = ++begun;
    const isRetry = failures && reason === 'poll';
    let failure: Failure | undefined;
    try {
      const reply = await source.fetch(scope, reason);
      const { headers, body } = reply.response;
      await apply(scope, { text: reply.text, type: headers.get('content-type') }, number);
      // Where replies have no `body`, as in React Native, a stream cannot be read.
      if (!scope.ended && streaming && body !== undefined && mayStream()) {
        // The server is back, so a stream that failed with it need not sit out its back-off.
        if (isRetry && live === false) leaveStreams();
        protocol.listen?.(reply, follow, reason);
      }
    } catch (error) {
      if (number > applied) failure = Object(error) as Failure;
    }
    if (scope.ended) return loading;
    loading = undefined;
    if (failure) {
      // Only the loader's own retries lengthen the wait: an app that refreshes often must not delay its recovery.
      if (reason === 'poll' || !failures) failures++;
      after(scope, backOff(failures - 1, failure), () => load('poll'));
      host.fail(explain(source.url, failure), failure.final);
    } else if (queued) void load(queued);
    else if (pollInterval > 0) after(scope, pollInterval, () => live || load('poll'));
  }

  function follow(url: string, fetchOptions: FetchOptions) {
    if (streams.has(url)) return streams.get(url)!;
    const scope = createScope(running);
    streams.set(url, scope);
    scope.onEnd(() => {
      streams.delete(url);
      live = undefined;
    });
    const firstCatchUp = after(scope, FIRST_CATCH_UP, () => load('catch-up'));
    followStream(scope, url, fetchOptions, streamTimeout, (message) => {
      const wasLive = live;
      live = message !== false;
      // A broken stream is no outage; the request tells whether there is one, and polling goes on from there.
      if (message === false) return wasLive && load('poll');
      if (message === true) return (wasLive || firstCatchUp.ended) && load('catch-up');
      for (const event of message) {
        const meaning = protocol.event?.(event);
        if (!meaning) continue;
        firstCatchUp.end();
        if (meaning === true) void load(event);
        else apply(scope, { text: meaning }, ++begun).catch(() => load(event));
      }
    });
    return scope;
  }

  /** Leaves the streams that the page cannot use, or that may be dead or in a long back-off. The next reply offers them again. */
  function adapt(change: PageChange) {
    const keepsStreams = change === 'hidden' ? mayStream() : change === 'awake' && live !== false;
    if (!keepsStreams) leaveStreams();
    if (change === 'awake' || change === 'online') void load(change);
  }

  return {
    send,
    /** Turns to another source, beginning with its cached flags. A corrupt entry is as good as none. */
    use(next: Source) {
      source = next;
      text = flags = undefined;
      failures = 0;
      void load('now');
      restore().catch(() => {});
    },
    connection: {
      start() {
        running = createScope();
        watchPage(running, adapt);
        void load('now');
      },
      stop() {
        running?.end();
        running = loading = undefined;
      },
      refresh() {
        // Refreshes that come faster than replies must not go on replacing each other, or none would be answered.
        if (!loading || lastAsked - firstAsked <= host.timeout) return load('now');
        queued = 'now';
        return loading.then(() => loading);
      },
    },
  };
}
