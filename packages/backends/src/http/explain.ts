/** An error that names the server and the cause. The query is left out, as it may hold a signature or attributes. */
export function explain(url: string, error: unknown): Error {
  // Node's `fetch` keeps the readable part in the error's own cause.
  const { message, cause } = Object(error) as { message?: string; cause?: Error };
  return new Error(`Could not load flags from ${url.split('?')[0]}: ${cause?.message || message || String(error)}`, {
    cause: error,
  });
}
