import { SHARED } from '@shared/ssr';
import { describe, getFlags, withFlags } from './flags/server';

export default withFlags(async (request) => {
  if (request.nextUrl.pathname !== '/from-middleware') return;
  return new Response(describe(await getFlags(request)), { headers: SHARED });
});

export const config = { matcher: '/((?!_next/|favicon.ico).*)' };
