import type { IncomingHttpHeaders, ServerResponse } from 'node:http';

const HEARTBEAT_MS = 15_000;
/** A reader that takes longer than this over one message is dropped. It reconnects and catches up if it is alive. */
const STALL_MS = 5000;
const HEARTBEAT = Buffer.from('data:\n\n');

/** One server-sent event. `data` must be a single line. */
export const sseEvent = (name: string, data: string, id?: string) =>
  Buffer.from(`event: ${name}\n${id ? `id: ${id}\n` : ''}data: ${data}\n\n`);

/** Whether a reader that reconnects last saw another version than this one. */
export const isBehind = (headers: IncomingHttpHeaders, version: string) =>
  (headers['last-event-id'] ?? version) !== version;

interface Reader {
  response: ServerResponse;
  /** The message that brings this reader up to date. */
  latest: () => Buffer;
  /** Runs while the socket is full. */
  stall?: NodeJS.Timeout | undefined;
  behind?: boolean;
}

/** Open event streams. Each message replaces the earlier ones, so a slow reader skips ahead and nothing piles up. */
export function createStreams() {
  const readers = new Set<Reader>();

  function write(reader: Reader, message: Buffer) {
    if (reader.response.write(message)) return;
    reader.stall = setTimeout(() => reader.response.socket?.resetAndDestroy(), STALL_MS);
  }

  function update(reader: Reader) {
    reader.behind = Boolean(reader.stall);
    if (!reader.behind) write(reader, reader.latest());
  }

  setInterval(() => {
    for (const reader of readers) if (!reader.stall) write(reader, HEARTBEAT);
  }, HEARTBEAT_MS).unref();

  return {
    /** With `behind`, the latest message is sent at once. */
    open(response: ServerResponse, latest: () => Buffer, behind = false) {
      const reader: Reader = { response, latest };
      readers.add(reader);
      response.writeHead(200, {
        'content-type': 'text/event-stream',
        'cache-control': 'no-store, no-transform',
        'x-accel-buffering': 'no',
      });
      response.write('retry: 1000\n\n');
      response.on('drain', () => {
        clearTimeout(reader.stall);
        reader.stall = undefined;
        if (reader.behind) update(reader);
      });
      response.on('close', () => {
        clearTimeout(reader.stall);
        readers.delete(reader);
      });
      if (behind) update(reader);
    },
    broadcast: () => readers.forEach(update),
  };
}

export type Streams = ReturnType<typeof createStreams>;
