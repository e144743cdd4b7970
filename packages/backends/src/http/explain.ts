import type { Failure } from '../../../transport/src';

/** An error that names the server and the cause. The query is left out, as it may hold a signature or attributes. */
export function explain(url: string, cause: unknown): Failure {
  // Node's `fetch` keeps the readable part in the error's own cause.
  const { message = String(cause), cause: detail, final, retryAt } = Object(cause) as Partial<Failure>;
  const reason = (detail as Error | undefined)?.message || message;
  return Object.assign(new Error(`Could not load flags from ${url.split('?')[0]}: ${reason}`, { cause }), {
    final,
    retryAt,
  });
}
