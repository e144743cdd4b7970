/** What `forContext` knows of the request. */
export interface RequestOptions {
  /** The request's address, for `?experiment=1` and URL targeting. */
  url?: string;
  /** The request's `Cookie` header. */
  cookies?: string | null;
  /** Receives the value of each `Set-Cookie` header to send. */
  setCookie?: (header: string) => void;
}
