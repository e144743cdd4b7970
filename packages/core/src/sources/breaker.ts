import { toError } from '../support/attempt';

/** How many requests must fail on end, so that one unlucky request costs nobody else their flags. */
const FAILURES = 3;
const SHORTEST_PAUSE = 1000;
const LONGEST_PAUSE = 30_000;
/** A reader's wait ends a little before its request has been silent for the whole timeout. */
const SHARE_OF_TIMEOUT = 0.95;

/** Makes a request, unless the service is known to be down. */
export type Breaker = <T>(ask: () => Promise<T>) => Promise<T>;

/**
 * A circuit breaker for the requests that a server makes to a remote flag service. While the service is down they fail
 * at once, and after each pause one is let through as a probe. It is down when it has answered nothing for `timeout`,
 * or has failed several times on end. A `final` error is an answer, as it may be about one user alone.
 *
 * It has no timer and shares no promise, since on some runtimes both end with the request that made them.
 */
export function createBreaker(timeout: number): Breaker {
  let failures = 0;
  let lastError: Error;
  let answeredAt = -Infinity;
  /** When the first request began that has been followed by no outcome. */
  let silentSince = Infinity;
  let downSince = Infinity;
  let probeAt = 0;

  const tooLate = () => new Error(`The backend gave no answer within ${timeout} ms.`);

  function countFailure(error: Error, time: number, weight = 1) {
    lastError = error;
    silentSince = Infinity;
    if ((failures += weight) < FAILURES) return;
    downSince = Math.min(downSince, time);
    probeAt = time + Math.min(SHORTEST_PAUSE + (time - downSince) / 2, LONGEST_PAUSE);
  }

  function countAnswer() {
    answeredAt = performance.now();
    failures = probeAt = 0;
    silentSince = downSince = Infinity;
  }

  return async (ask) => {
    const start = performance.now();
    if (start - silentSince > timeout * SHARE_OF_TIMEOUT) countFailure(tooLate(), silentSince + timeout, FAILURES);
    if (start < probeAt) throw lastError;
    if (failures >= FAILURES) probeAt = start + Math.min(timeout + SHORTEST_PAUSE, LONGEST_PAUSE);
    silentSince = Math.min(silentSince, start);
    try {
      const answer = await ask();
      if (performance.now() - start > timeout) throw tooLate();
      countAnswer();
      return answer;
    } catch (thrown) {
      const time = performance.now();
      if ((thrown as { final?: boolean } | undefined)?.final) countAnswer();
      // A late failure of a request from before the last answer, or from before the outage was known, is no news.
      else if (start >= answeredAt && (downSince === Infinity || start > downSince))
        countFailure(toError(thrown), time);
      throw thrown;
    }
  };
}
