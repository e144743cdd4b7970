/** The context of `getServerSideProps`, or an API route's request and response. */
export interface NodeExchange {
  req: { url?: string; headers: Record<string, string | string[] | undefined> };
  res: { headersSent: boolean; appendHeader(name: string, value: string[]): unknown };
  /** The page's address, also while `req.url` is that of its data. */
  resolvedUrl?: string;
}

export function fromNode({ req, resolvedUrl }: NodeExchange) {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(req.headers)) {
    // HTTP/2 has pseudo-headers, which `Headers` refuses.
    if (!name.startsWith(':')) for (const value of [values].flat()) headers.append(name, value);
  }
  return { url: resolvedUrl ?? req.url ?? '/', headers };
}
