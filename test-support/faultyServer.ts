import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import { listen } from './listen';

export interface Received {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
  time: number;
  /** Whether the reply has ended, or the client has hung up. */
  closed: boolean;
}

/** A reply; a `body` that is no string is sent as JSON. */
export interface Answer {
  status?: number;
  headers?: Record<string, string>;
  body?: unknown;
}

/** Handles a request in place of the server. `answer` is what the server would have said. */
export type Fault = (response: ServerResponse, answer: Answer) => void;

const textOf = ({ body = '' }: Answer) => (typeof body === 'string' ? body : JSON.stringify(body));

const begin = (response: ServerResponse, { status = 200, headers }: Answer) =>
  response.writeHead(status, { 'content-type': 'application/json', ...headers });

const send: Fault = (response, answer) => void begin(response, answer).end(textOf(answer));

/** Ways to misbehave. */
export const faults = {
  hang: (() => {}) as Fault,
  reset: ((response) => response.destroy()) as Fault,
  reply:
    (answer: Answer): Fault =>
    (response) =>
      send(response, answer),
  /** Sends half of the reply, then cuts the connection. */
  cut: ((response, answer) => {
    const text = textOf(answer);
    begin(response, answer).write(text.slice(0, text.length / 2), () => response.destroy());
  }) as Fault,
  /** Sends half of the reply, then nothing. */
  stall: ((response, answer) => {
    const text = textOf(answer);
    begin(response, answer).write(text.slice(0, text.length / 2));
  }) as Fault,
  /** Sends white space for as long as the client reads it, with no length given. */
  flood: ((response) => {
    const block = Buffer.alloc(1 << 20, ' ');
    const pump = () => response.write(block, (error) => error || pump());
    begin(response, {});
    pump();
  }) as Fault,
  /** Sends the reply in `pieces`, with `pause` milliseconds before each. */
  slow:
    (pieces: number, pause: number): Fault =>
    (response, answer) => {
      const bytes = Buffer.from(textOf(answer));
      const size = Math.ceil(bytes.length / pieces);
      let sent = 0;
      begin(response, answer);
      const timer = setInterval(() => {
        response.write(bytes.subarray(sent, (sent += size)));
        if (sent >= bytes.length) response.end();
      }, pause);
      response.on('close', () => clearInterval(timer));
    },
};

/** A flag server on loopback, open to every origin, that misbehaves on cue. Any request for events gets a stream. */
export async function faultyServer(answer: (request: Received) => Answer) {
  const streams = new Set<ServerResponse>();
  const control = {
    /** The requests so far, those for streams apart. */
    requests: [] as Received[],
    streamRequests: [] as Received[],
    /** The open streams. */
    streams,
    fault: undefined as Fault | undefined,
    streamFault: undefined as Fault | undefined,
    /** Holds each reply from now on, as it is when its request arrives, until its function in the list is called. */
    hold() {
      const held: (() => void)[] = [];
      control.fault = (response, answer) => held.push(() => send(response, answer));
      return held;
    },
    /** Writes to every stream. */
    write: (bytes: string | Uint8Array) => streams.forEach((stream) => stream.write(bytes)),
    endStreams() {
      for (const stream of streams) stream.end();
      streams.clear();
    },
  };

  const handle: Parameters<typeof listen>[0] = (incoming, response) => {
    const { method = '', url = '', headers } = incoming;
    response.setHeader('access-control-allow-origin', '*');
    response.setHeader('access-control-allow-headers', headers['access-control-request-headers'] ?? '');
    response.setHeader('access-control-expose-headers', '*');
    if (method === 'OPTIONS') return void response.writeHead(204).end();

    const request: Received = { method, url, headers, body: '', time: Date.now(), closed: false };
    response.on('close', () => {
      request.closed = true;
      streams.delete(response);
    });
    incoming.setEncoding('utf8').on('data', (text) => (request.body += text));
    incoming.on('end', () => {
      if (!headers.accept?.includes('text/event-stream')) {
        control.requests.push(request);
        return (control.fault ?? send)(response, answer(request));
      }
      control.streamRequests.push(request);
      if (control.streamFault) return control.streamFault(response, {});
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write('retry: 10000\n\n');
      streams.add(response);
    });
  };

  let listening = await listen(handle);
  const { url } = listening;
  return Object.assign(control, {
    url,
    /** Cuts every connection, and refuses new ones. */
    close: () => listening.close(),
    /** Listens again, at the same address. */
    async reopen() {
      listening = await listen(handle, Number(new URL(url).port));
    },
  });
}

export type FaultyServer = Awaited<ReturnType<typeof faultyServer>>;
