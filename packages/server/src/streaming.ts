import { isShareable } from './respond';

/** Files, which a handler passes through and which no flag changes halfway. */
const STATIC_TYPE = /^(image|audio|video|font)\/|^text\/css|javascript|wasm|octet-stream|pdf|zip/i;

/** How long a response that is meant for shared caches may take to end, in milliseconds. */
const SHAREABLE_WAIT = 50;
/** A body that never waits must not fill the memory. */
const MAX_BYTES = 2 ** 20;

async function readsToEnd(reader: ReadableStreamDefaultReader<Uint8Array>) {
  for (let bytes = 0, chunks = 0; bytes <= MAX_BYTES || chunks < 2; chunks++) {
    const { done, value } = await reader.read();
    if (done) return true;
    bytes += value.length || 1;
  }
  return false;
}

/** Whether a response is sent as it is, however long its body takes. */
export const isFile = ({ headers }: Response) =>
  headers.has('content-length') || STATIC_TYPE.test(headers.get('content-type') ?? '');

/**
 * Whether a response's body is still being made, and so may yet ask for flags. It reads a copy of the body, so a short
 * stream has ended by the time it answers.
 */
export async function isStillStreaming(response: Response): Promise<boolean> {
  if (!response.body || response.bodyUsed || response.body.locked) return false;

  const reader = response.clone().body!.getReader();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const tooLate = new Promise<false>((resolve) => {
    timer = setTimeout(() => resolve(false), isShareable(response.headers) ? SHAREABLE_WAIT : 0);
  });
  // A body that has failed asks for nothing more.
  const hasEnded = await Promise.race([readsToEnd(reader).catch(() => true), tooLate]);
  clearTimeout(timer);
  reader.cancel().catch(() => {});
  return !hasEnded;
}
