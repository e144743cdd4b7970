import { ReadableStream } from 'node:stream/web';

/**
 * A flag service in place of `fetch`, for tests on a fake clock. It ends each stream after a minute, as GrowthBook Proxy
 * does, and has no heartbeat.
 */
export function fakeService(answer: () => { body: unknown; status?: number; headers?: Record<string, string> }) {
  const streams = new Set<ReadableStreamDefaultController>();
  const service = {
    requests: 0,
    streams,
    write: (text: string) => streams.forEach((stream) => stream.enqueue(Buffer.from(text))),
    async fetch(_url: string, init: RequestInit) {
      const { body, status = 200, headers } = answer();
      const reply = {
        ok: status === 200,
        status,
        headers: new Headers(headers),
        text: async () => JSON.stringify(body),
      };
      if (new Headers(init.headers).get('accept') !== 'text/event-stream') {
        service.requests++;
        return { ...reply, body: null } as never;
      }
      const start = (stream) => {
        streams.add(stream);
        init.signal!.addEventListener('abort', () => streams.delete(stream));
        setTimeout(() => streams.delete(stream) && stream.close(), 60_000);
      };
      return { ...reply, body: new ReadableStream({ start }) } as never;
    },
  };
  return service;
}
