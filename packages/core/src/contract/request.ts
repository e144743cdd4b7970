/** What `forContext` knows of the request. */
export interface RequestOptions {
  /** The request's address, for URL targeting and `forceByQuery`. */
  url?: string | undefined;
  /** The request's `Cookie` header. */
  cookies?: string | null | undefined;
  /** Receives the value of each `Set-Cookie` header to send. */
  setCookie?: ((header: string) => void) | undefined;
  /** @internal Keeps the reader from writing to any sticky store, for a visitor who has not consented. */
  storesNothing?: boolean | undefined;
  /**
   * Says that no person is looking. The reader gives what any visitor gets, but fires no exposure, stores nothing, sends
   * no `track` event and runs no hook. The browser counts a prefetched page once it is shown, and a crawler's never.
   */
  purpose?: 'prefetch' | 'crawler' | undefined;
}
