import { anonymousId, cookieStore } from 'halyard-flags';
import type { FlagServerOptions } from './api';
import { activeLink } from './links/activeLink';
import type { Link } from './links/token';
import { createRequestCookies, type RequestCookies } from './requestCookies';

/** What a request says of its sender, before any flag is read. */
export interface Visitor {
  anonymousId: string;
  jar: RequestCookies;
  link: Link | undefined;
}

export function readVisitor(options: FlagServerOptions, request: Request, newId?: string): Visitor {
  const jar = createRequestCookies(request);
  const storage = cookieStore(options.cookies).forRequest(jar);
  return { anonymousId: anonymousId({ storage, initial: newId }), jar, link: activeLink(options, jar) };
}
