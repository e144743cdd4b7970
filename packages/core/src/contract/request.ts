/** What `forContext` knows of the request. */
export interface RequestOptions {
  /** The request's address, for URL targeting and `forceByQuery`. */
  url?: string | undefined;
  /** The request's `Cookie` header. */
  cookies?: string | null | undefined;
  /** Receives the value of each `Set-Cookie` header to send. */
  setCookie?: ((header: string) => void) | undefined;
  /**
   * Says that no person is looking. The reader gives what any visitor gets, but fires no exposure, stores nothing, sends
   * no `track` event and runs no hook. The browser counts a prefetched page once it is shown, and a crawler's never.
   */
  purpose?: 'prefetch' | 'crawler' | undefined;
}
