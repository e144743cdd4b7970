import { Fragment, Suspense, type ReactNode } from 'react';

/** What `cacheComponents` asks for around a read. Without it, the page waits. */
export function Boundary({ children }: { children: ReactNode }) {
  if (!process.env.NEXT_PUBLIC_CACHE_COMPONENTS) return <Fragment>{children}</Fragment>;
  return <Suspense fallback={<p>Waiting</p>}>{children}</Suspense>;
}
