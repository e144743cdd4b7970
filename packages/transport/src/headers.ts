import { after, type Scope } from './scope';

/** Headers by name. One that is `undefined` is not sent. */
export type HeaderMap = Readonly<Record<string, string | undefined>>;

/** The app's headers, or a function that gives them. */
export type HeadersOption = HeaderMap | (() => HeaderMap | PromiseLike<HeaderMap>) | undefined;

/** The app's headers as they were at one moment; `undefined` where it has no `headers` option. */
export type ResolvedHeaders = HeaderMap | undefined;

/** A plain copy, also of a `Headers` object or a list of pairs. */
const copy = (given?: HeaderMap | null): HeaderMap =>
  given && Symbol.iterator in given ? Object.fromEntries(given as unknown as Headers) : { ...given };

/** The headers that a request would send now: at once, unless the app's function is async. It throws if that does. */
export function resolveHeaders(option: HeadersOption): ResolvedHeaders | Promise<HeaderMap> {
  if (typeof option !== 'function') return option && copy(option);
  const given = option();
  return typeof given?.then === 'function' ? Promise.resolve(given).then(copy) : copy(given as HeaderMap);
}

/** Resolves the headers, and rejects if that takes more than `patience` milliseconds or the scope ends. */
export function awaitHeaders(scope: Scope, option: HeadersOption, patience: number) {
  return new Promise<ResolvedHeaders>((resolve, reject) => {
    const headers = resolveHeaders(option);
    if (!(headers instanceof Promise)) return resolve(headers);
    const wait = after(scope, patience, () => {});
    wait.onEnd(() => reject(new Error('the `headers` function timed out')));
    void headers.then(resolve, reject).then(wait.end);
  });
}

export const sameHeaders = (one: ResolvedHeaders, other: ResolvedHeaders) =>
  JSON.stringify(one) === JSON.stringify(other);
