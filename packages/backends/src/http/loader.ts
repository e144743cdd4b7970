import type { BackendHost } from 'halyard-flags';
import type { FlagSet } from '../../../rules/src';
import {
  after,
  backOff,
  createScope,
  type Failure,
  followStream,
  type HttpRequest,
  type PageChange,
  type Reply,
  request,
  type Scope,
  type ServerEvent,
  type Stream,
  watchPage,
} from '../../../transport/src';
import { readCache, writeCache } from './cache';
import { explain } from './explain';
import type { Attributes, Body, Protocol, StreamOptions } from './protocol';

/** What prompted a request. `now` and `online` replace one that is under way; the others wait for it. */
export type Reason = 'now' | 'poll' | 'catch-up' | PageChange | ServerEvent;

/** The flags to keep loaded: everyone's rules, or one context's results. */
export interface Source {
  url: string;
  /** Its name in the cache. */
  id(): string;
  context?: Attributes;
  fetch(scope: Scope, reason: Reason): Promise<Reply>;
  parse(body: Body, previous: FlagSet | undefined): FlagSet | Promise<FlagSet>;
  redact?(body: Body): Body;
}

/** A change between the first reply and joining the stream is in neither, so one more request follows this late. */
const FIRST_CATCH_UP = 2000;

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
  let loading: Scope | undefined;
  let timer: Scope | undefined;
  let queued: Reason | undefined;
  let failures = 0;
  let retryAt = 0;
  let refusal: unknown;
  const refreshes: (() => void)[] = [];

  let listening: Scope | undefined;
  let followed: string | undefined;
  let live = false;

  /** Makes a request, unless the server has asked for a pause. Each retry is more patient, for a slow server's sake. */
  async function send(scope: Scope, httpRequest: HttpRequest) {
    if (Date.now() < retryAt) throw refusal;
    try {
      return await request(scope, httpRequest, options, Math.min((host.timeout + 2000) * (failures + 1), 60_000));
    } catch (error) {
      if ((error as Failure | undefined)?.retryAt) retryAt = ((refusal = error) as Failure).retryAt!;
      throw error;
    }
  }

  /** Publishes the cached flags, unless the server has answered first. A corrupt entry is as good as none. */
  async function restore() {
    const storage = host.storage();
    const restoring = source;
    try {
      const body = storage && readCache(storage, source.id());
      if (!body) return;
      const parsing = source.parse(body, flags);
      const parsed = 'then' in parsing ? await parsing : parsing;
      if (flags || source !== restoring) return;
      host.publish((flags = parsed), { context: source.context, cached: true });
    } catch {
      // The server's answer replaces it.
    }
  }

  async function apply(scope: Scope, body: Body, number: number) {
    const applying = source;
    const parsed = body.text === text ? flags! : await source.parse(body, flags);
    if (scope.ended || number < applied) return;
    const save = () => {
      const storage = host.storage();
      try {
        if (storage) writeCache(storage, applying.id(), applying.redact?.(body) ?? body);
      } catch {
        // Flags nested too deeply to be written out go uncached.
      }
    };
    // An update is stored after it has rendered, or when the client stops.
    if (text) after(running!, 0, () => {}).onEnd(save);
    else save();
    [text, flags, applied, failures] = [body.text, parsed, number, 0];
    host.publish(parsed, { context: source.context });
  }

  function load(reason: Reason) {
    if (!running || running.ended) return settle();
    if (loading && !loading.ended && reason !== 'now' && reason !== 'online') queued = reason;
    else void attempt(running, reason);
  }

  async function attempt(parent: Scope, reason: Reason) {
    loading?.end();
    timer?.end();
    queued = undefined;
    const scope = (loading = createScope(parent));
    const number = ++begun;
    let failure: Failure | undefined;
    try {
      const reply = await source.fetch(scope, reason);
      const { headers, body } = reply.response;
      await apply(scope, { text: reply.text, type: headers.get('content-type') }, number);
      // Were a catch-up to change streams, a server that signs each address anew would cause an endless round.
      // Where replies have no `body`, as in React Native, a stream cannot be read.
      if (!scope.ended && streaming && reason !== 'catch-up' && body !== undefined) {
        listen(parent, protocol.streams?.(reply) ?? []);
      }
    } catch (error) {
      if (number > applied) failure = explain(source.url, error);
    }
    if (scope.ended) return;
    scope.end();
    settle();
    if (failure) {
      // Only the loader's own retries lengthen the wait: an app that refreshes often must not delay its recovery.
      if (reason === 'poll' || !failures) failures++;
      timer = after(parent, backOff(failures - 1, failure), () => load('poll'));
      host.fail(failure, failure.final);
    } else if (queued) load(queued);
    else if (pollInterval > 0) timer = after(parent, pollInterval, () => live || load('poll'));
  }

  function listen(parent: Scope, streams: Stream[]) {
    if (followed === (followed = JSON.stringify(streams))) return;
    listening?.end();
    live = false;
    const scope = (listening = createScope(parent));
    for (const stream of streams) {
      const firstCatchUp = after(scope, FIRST_CATCH_UP, () => load('catch-up'));
      followStream(scope, stream, { ...options, ...stream.options }, streamTimeout, (message) => {
        const wasLive = live;
        live = message !== false;
        // A broken stream is no outage; the request tells whether there is one, and polling goes on from there.
        if (message === false) return wasLive && load('poll');
        if (message === true) return (wasLive || firstCatchUp.ended) && load('catch-up');
        for (const event of message) {
          const meaning = protocol.event?.(event);
          if (!meaning) continue;
          firstCatchUp.end();
          if (meaning === true) load(event);
          else apply(scope, { text: meaning }, ++begun).catch(() => load(event));
        }
      });
    }
  }

  function settle() {
    for (const resolve of refreshes.splice(0)) resolve();
  }

  return {
    send,
    /** Turns to another source, beginning with its cached flags. */
    use(next: Source) {
      source = next;
      text = flags = undefined;
      failures = 0;
      load('now');
      void restore();
    },
    connection: {
      start() {
        running = createScope();
        followed = undefined;
        running.onEnd(settle);
        watchPage(running, (change) => change === 'frozen' || change === 'hidden' || load(change));
        load('now');
      },
      stop: () => running?.end(),
      refresh: () =>
        new Promise<void>((resolve) => {
          refreshes.push(resolve);
          load('now');
        }),
    },
  };
}
