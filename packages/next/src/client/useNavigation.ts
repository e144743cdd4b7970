import { useRouter as usePagesRouter } from 'next/compat/router.js';
import { useParams, usePathname, useSearchParams } from 'next/navigation.js';

/** The navigation that a render is for. */
export interface Navigation {
  /** A new object after each navigation, refresh, and Server Action that renders the route again. */
  id: object | null;
  pathname: string | null;
  /** The page's address. The App Router changes `location` only as it commits. */
  address: string;
}

function useInBrowser(): Navigation {
  const [pagesRouter, params, pathname, query] = [usePagesRouter(), useParams(), usePathname(), useSearchParams()];
  const path = `${process.env.__NEXT_ROUTER_BASEPATH || ''}${pathname}`;
  const address = pagesRouter || !pathname ? location.href : `${location.origin}${path}?${query}`.replace(/\?$/, '');
  return { id: pagesRouter ?? params, pathname, address };
}

/** On a server, Next.js's hooks would keep a page from being prerendered. */
export const useNavigation = (): Navigation =>
  typeof document === 'undefined' ? { id: null, pathname: null, address: '' } : useInBrowser();
