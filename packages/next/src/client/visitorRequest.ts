import { fetchVisitor, type PageClientOptions } from 'halyard-flags/browser';
import { isStaticExport, type VisitorAnswer } from '../wire';

const NO_MIDDLEWARE =
  'The middleware did not say who the visitor is, so they are taken for anonymous: export `withFlags()` from the ' +
  'proxy or middleware file, and let its matcher cover this page.';

/** One failure is common, and the next try mends it. */
const LOGGED_FAILURE = 3;

/** The extra request that a static page makes to identify its visitor. It is repeated until it works. */
export interface VisitorRequest {
  address: string;
  /** It is `null` where no server knows the visitor. */
  answer?: VisitorAnswer | null;
  /** Resolves with the answer, the first failure or the `timeout`, whichever comes first. */
  settled: Promise<unknown>;
  cancel(): void;
}

interface Listener {
  onAnswer(): void;
  /** Called once, if the answer is not prompt. */
  onDelay(): void;
}

export function requestVisitor(
  address: string,
  { name, logger = console, timeout = 3000 }: PageClientOptions,
  { onAnswer, onDelay }: Listener,
): VisitorRequest {
  const controller = new AbortController();
  const { signal } = controller;
  const timer = setTimeout(onLate, timeout);
  let failures = 0;
  let isLate = false;
  let resolve: (value?: unknown) => void;
  const settled = new Promise((given) => (resolve = given));

  function settle() {
    clearTimeout(timer);
    resolve();
  }

  function cancel() {
    controller.abort();
    settle();
  }

  function onLate() {
    if (!isLate) onDelay();
    isLate = true;
    settle();
  }

  function onFailure(error: Error) {
    if (++failures === LOGGED_FAILURE) logger.error('[halyard]', error);
    onLate();
  }

  function accept(answer: VisitorAnswer | undefined) {
    if (signal.aborted) return;
    if (!answer && !isStaticExport()) logger.error('[halyard]', NO_MIDDLEWARE);
    request.answer = answer ?? null;
    onAnswer();
    settle();
  }

  const request: VisitorRequest = { address, settled, cancel };
  // It rejects only when it is cancelled.
  (isStaticExport() ? Promise.resolve(undefined) : fetchVisitor(address, { name, signal, onFailure })).then(
    accept,
    () => {},
  );
  return request;
}
