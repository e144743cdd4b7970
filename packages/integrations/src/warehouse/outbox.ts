import { backOff } from '../../../transport/src';

const BATCH_DELAY = 100;
const REQUEST_LIMIT = 10_000;
const MAX_ROWS = 1000;
/** Browsers refuse more than 64 kB of requests that may outlive the page. */
const MAX_BYTES = 60_000;

const bytesOf = (text: string) => new TextEncoder().encode(text).length;

interface OutboxOptions {
  url: string;
  fetch: typeof fetch;
  /** Hears of rows that the server has refused for good, and of the first failure in a row. */
  report: (error: Error) => void;
}

/** Holds rows, and sends them in batches while it is open. Beyond its size the newest are dropped. */
export function createOutbox({ url, fetch, report }: OutboxOptions) {
  let rows: string[] = [];
  let open = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let failures = 0;
  const sending = new Set<Promise<void>>();

  function takeBatch() {
    let bytes = 0;
    const end = rows.findIndex((row, index) => (bytes += bytesOf(row) + 1) > MAX_BYTES && index > 0);
    return rows.splice(0, end < 0 ? rows.length : end);
  }

  async function send(batch: string[], keepalive: boolean) {
    const queue = rows;
    const body = `[${batch.join()}]`;
    try {
      // As plain text it needs no preflight, for which a page that is being left has no time.
      const { ok, status } = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'text/plain' },
        body,
        credentials: 'omit',
        keepalive: keepalive && bytesOf(body) <= MAX_BYTES + 1,
        signal: AbortSignal.timeout(REQUEST_LIMIT),
      });
      if (status >= 500 || status === 408 || status === 429) throw new Error(`it answered ${status}`);
      if (!ok) report(new Error(`The warehouse refused ${batch.length} events with ${status}.`));
      failures = 0;
    } catch (cause) {
      if (!failures) report(new Error(`The warehouse cannot be reached: ${(cause as Error).message}`, { cause }));
      // If the outbox was emptied meanwhile, this list is no longer its own.
      queue.unshift(...batch);
      schedule(backOff(failures++));
    }
  }

  function schedule(delay: number) {
    if (open && rows.length) timer ??= setTimeout(() => void flush(), delay);
  }

  async function flush() {
    clearTimeout(timer);
    timer = undefined;
    const batches = [];
    while (open && rows.length) batches.push(takeBatch());
    for (const [index, batch] of batches.entries()) {
      const request = send(batch, index === 0).finally(() => sending.delete(request));
      sending.add(request);
    }
    await Promise.all(sending);
  }

  return {
    flush,
    add(row: string) {
      if (rows.length < MAX_ROWS) rows.push(row);
      schedule(BATCH_DELAY);
    },
    open() {
      open = true;
      schedule(0);
    },
    /** Closes it, and drops all that it holds. */
    empty() {
      open = false;
      rows = [];
    },
  };
}
