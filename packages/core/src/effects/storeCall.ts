import { MAX_DELAY } from '../state/deadline';
import { attempt, isPromise, outsideZone, type Report } from '../support/attempt';

/** What a call to a sticky store needs of its client or reader. */
export interface Caller {
  readonly timeout: number;
  readonly report: Report;
  /** Our own stores answer at once, and a second try would fail as the first did. */
  readonly triesOnce: boolean;
  /** Whether a store that has failed so often is asked once more. */
  mayRetry(tries: number): boolean;
}

/** What follows a call. */
interface Handlers<T> {
  /** Gets the first answer to any of the tries, however late it comes. */
  onAnswer(answer: T): void;
  /** A try has thrown or rejected. */
  onError?(): void;
  /** No further try will be made. */
  onGiveUp(): void;
}

/** A request, or a client that is not running, asks this often. */
export const FEW_TRIES = 3;
const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 30_000;

/** Calls a store, and again with growing pauses while it fails or gives no answer within `timeout`. */
export function callStore<T>(caller: Caller, call: () => T | PromiseLike<T>, handlers: Handlers<T>) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let tries = 0;
  let answered = false;
  let hasLogged = false;

  function accept(answer: T) {
    if (answered) return;
    answered = true;
    clearTimeout(timer);
    handlers.onAnswer(answer);
  }

  function retry() {
    if (tries === FEW_TRIES) caller.report(new Error(`The sticky bucket store has not answered ${tries} tries.`));
    if (caller.mayRetry(tries)) tryOnce();
    else handlers.onGiveUp();
  }

  function retryAfter(shortest: number) {
    const delay = Math.max(shortest, Math.min(FIRST_PAUSE * 2 ** (tries - 1), LONGEST_PAUSE));
    clearTimeout(timer);
    timer = outsideZone(() => setTimeout(retry, Math.min(delay, MAX_DELAY)));
    // A store that is down must not keep a script or a build from ending.
    (timer as { unref?(): void }).unref?.();
  }

  function tryOnce() {
    const thisTry = ++tries;
    function fail(thrown: unknown) {
      if (answered || thisTry < tries) return;
      if (!hasLogged) caller.report(thrown);
      hasLogged = true;
      if (caller.triesOnce) handlers.onGiveUp();
      else retryAfter(0);
      handlers.onError?.();
    }
    attempt(() => {
      const answer = call();
      if (!isPromise(answer)) return accept(answer);
      retryAfter(caller.timeout);
      return answer.then(accept);
    }, fail);
  }

  tryOnce();
}
